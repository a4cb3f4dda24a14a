#include "backend/glide/library/glide_library.h"

#include <algorithm>
#include <utility>

#include "backend/glide/lock_answer.h"
#include "backend/library/load_driver.h"
#include "backend/voodoo/memory/lfb_format.h"
#include "format/base/error.h"
#include "format/glide/pixel_runs.h"
#include "format/limits.h"

namespace glidetrace {
namespace {

using Invoker = Slot (*)(SharedLibrary::Proc, const Slots&);

template <Type kResult, Type... kTypes>
Slot invoke_as(SharedLibrary::Proc proc, const Slots& slots) {
  const auto typed = reinterpret_cast<AbiResult<kResult>(GLIDE_CALL*)(AbiArgument<kTypes>...)>(proc);
  return [&]<size_t... kIndex>(std::index_sequence<kIndex...>) {
    return to_slot(typed(from_slot<AbiArgument<kTypes>>(slots[kIndex])...));
  }
  (std::make_index_sequence<sizeof...(kTypes)>());
}

constexpr std::array<Invoker, kFunctionSlots> invokers_of(Api api) {
  std::array<Invoker, kFunctionSlots> table{};
#define TYPE(type, ...) Type::k##type
#define INVOKER(name, result, ...) \
  table[size_t(Function::name)] = invoke_as<Type::k##result __VA_OPT__(, ) GLIDETRACE_EACH(TYPE, __VA_ARGS__)>;
#define ENTRY(number, name, where, kind, result, ...) INVOKER(name, result, __VA_ARGS__)
#define GLIDE2_FORM(name, kind, result, ...) \
  if (api == Api::kGlide2) INVOKER(name, result, __VA_ARGS__)
#include "format/glide/entry_points.def"
  return table;
}

constexpr auto kGlide2Invokers = invokers_of(Api::kGlide2);
constexpr auto kGlide3Invokers = invokers_of(Api::kGlide3);

uint32_t memory_size(uint64_t bytes) {
  return static_cast<uint32_t>(std::clamp<uint64_t>(round_up<uint64_t>(bytes, kMebibyte), kMebibyte, kMaxBoardMemory));
}

}  // namespace

GlideLibrary::GlideLibrary(Api api, const Path& path) : api_(api), library_(load_driver(path)) {
  for (const Signature* signature : family(api).signatures) {
    if (signature == nullptr || where_is(function_of(*signature)) == Where::kInternal) continue;
    const std::string decorated = fmt::format("{}@{}", signature->name, 4 * signature->parameters.size());
    SharedLibrary::Proc& proc = procs_[static_cast<size_t>(function_of(*signature))];
    for (const std::string& name : {"_" + decorated, decorated, std::string(signature->name)}) {
      if (proc == nullptr) proc = library_.find(name);
    }
  }
  if (std::all_of(procs_.begin(), procs_.end(), [](auto proc) { return proc == nullptr; })) {
    throw Error("the driver {} is no {} library: it has none of its functions", to_utf8(path), family(api).name);
  }
  const bool is_glide3 = library_.find("grVertexLayout") != nullptr || library_.find("_grVertexLayout@12") != nullptr;
  if (api == Api::kGlide2 ? is_glide3 && !has(Function::grHints) : !is_glide3 && library_.find("grHints") != nullptr) {
    throw Error("the driver {} is for the other version of Glide, not for {}", to_utf8(path), family(api).name);
  }
}

SharedLibrary::Proc GlideLibrary::find(Function function) {
  SharedLibrary::Proc& proc = procs_[static_cast<size_t>(function)];
  if (proc != nullptr || api_ == Api::kGlide2 || function == Function::grGetProcAddress) return proc;
  const Signature* signature = find_signature(api_, function);
  if (signature != nullptr && signature->name.ends_with("Ext")) {
    proc = from_slot<SharedLibrary::Proc>(call(Function::grGetProcAddress, signature->name.data()));
  }
  return proc;
}

Slot GlideLibrary::invoke(Function function, const Slots& slots) {
  return (api_ == Api::kGlide2 ? kGlide2Invokers : kGlide3Invokers)[static_cast<size_t>(function)](find(function),
                                                                                                   slots);
}

uint32_t GlideLibrary::get(Selector selector) {
  std::array<uint32_t, 8> values{};  // Not every wrapper minds the size that it is given.
  call(Function::grGet, selector, sizeof values[0], values.data());
  return values[0];
}

std::string GlideLibrary::text(StringName name) {
  const auto* text = from_slot<const char*>(call(Function::grGetString, name));
  return text != nullptr ? text : "";
}

Board GlideLibrary::ask_board() {
  Board board;
  uint64_t tmus = 0;
  uint64_t tmu_bytes = 0;
  uint64_t fb_bytes = 0;
  bool first_generation = false;
  if (api_ == Api::kGlide2) {
    std::array<GrHwConfiguration, 2> answer{};  // A library that was built for three TMUs writes more than one.
    call(Function::grSstQueryHardware, answer.data());
    const GrHwConfiguration::Board& first = answer[0].boards[0];
    constexpr int32_t kVoodooRush = 1;  // Its part of the union has no revision, so the count comes a word earlier.
    tmus = static_cast<uint32_t>(first.type == kVoodooRush ? first.fb_revision : first.tmu_count);
    fb_bytes = uint64_t{static_cast<uint32_t>(first.fb_megabytes)} * kMebibyte;
    first_generation = first.type == 0 && first.fb_revision > 0 && first.fb_revision < 0x100;
  } else {
    tmus = get(Selector::kTmus);
    tmu_bytes = get(Selector::kMemoryTmu);
    fb_bytes = get(Selector::kMemoryFb);
    first_generation = text(StringName::kHardware) == "Voodoo Graphics";
    if (get(Selector::kGammaTableEntries) > kVoodooGammaEntries) board.gamma_entries = kMaxGammaEntries;
  }
  if (tmus > 0) board.tmu_count = static_cast<int>(std::min<uint64_t>(tmus, kMaxTmus));
  for (uint32_t tmu = 0; tmu < std::min<uint64_t>(std::max<uint64_t>(tmus, 1), kMaxTmus); ++tmu) {
    tmu_bytes = std::max<uint64_t>(tmu_bytes, static_cast<uint32_t>(call(Function::grTexMaxAddress, tmu)));
  }
  if (tmu_bytes > 0) board.tmu_bytes = memory_size(tmu_bytes);
  if (fb_bytes > 0) board.fb_bytes = memory_size(fb_bytes);
  // Wrappers call themselves a Voodoo Graphics too, but with more memory than one ever had.
  if (first_generation && board.tmu_bytes <= 4 * kMebibyte && board.fb_bytes <= 4 * kMebibyte)
    board.chip = Chip::kVoodoo1;
  board.packing = ask_packing();
  return board;
}

// By the size of the mipmap that the packings differ most on.
TexturePacking GlideLibrary::ask_packing() {
  constexpr TextureShape kLongest{0, 8, 3, TexFormat::kRgb565};
  const auto size_under = [&](TexturePacking packing) { return kLongest.memory_required(LevelMask::kBoth, packing); };
  GrTexInfo info{kLongest.to_api(api_)};
  const auto [small, large, aspect, format] = info.shape;
  uint32_t least = size_under(TexturePacking::kPadded);
  for (const Slot answer : {call(Function::grTexCalcMemRequired, small, large, aspect, format),
                            call(Function::grTexTextureMemRequired, LevelMask::kBoth, &info)}) {
    if (uint32_t(answer) >= kLongest.level_bytes(0)) least = std::min(least, uint32_t(answer));
  }
  if (least == size_under(TexturePacking::kPadded)) return TexturePacking::kPadded;
  return least >= kLongest.host_bytes() ? TexturePacking::kTight : TexturePacking::kShort;
}

std::string GlideLibrary::ask_identity() {
  if (api_ == Api::kGlide3) return fmt::format("{}, {}", text(StringName::kHardware), text(StringName::kVersion));
  std::array<char, 2 * kVersionSize> version{};
  call(Function::grGlideGetVersion, version.data());
  version.back() = 0;
  return version.data();
}

void GlideLibrary::note_lock(LockType type, const Lock& lock, const GrLfbInfo& info) {
  held_[static_cast<size_t>(type)] = {lock, info};
}

void GlideLibrary::note_call(Function function, const Machine& machine) {
  // A lock outlives its window, but a wrapper's memory does not.
  const bool closes = function == Function::grSstWinClose || function == Function::grGlideShutdown;
  for (size_t type = 0; type < held_.size(); ++type) {
    if (closes || !machine.locks[type]) held_[type].reset();
  }
  screen_ = machine.buffers.size();
  open_ = machine.open;
}

std::optional<GrLfbInfo> GlideLibrary::lock(uint32_t type, const Lock& asked) {
  GrLfbInfo info{.size = sizeof info, .mode = uint32_t(LfbMode::kAny), .origin = uint32_t(Origin::kAny)};
  if (uint32_t(call(Function::grLfbLock, type, asked.buffer, asked.mode, asked.origin, asked.pipeline, &info)) == 0)
    return std::nullopt;
  const bool reads = static_cast<LockType>(type & 1) == LockType::kRead;
  const Lock granted = believable_lock(asked, reads ? uint32_t(LfbMode::k565) : info.mode, info.origin);
  info.mode = uint32_t(granted.mode);
  info.origin = uint32_t(granted.origin);
  if (info.stride == 0) info.stride = lfb_stride(screen_.width, pixel_size(granted.mode));
  return info;
}

// Through the lock that is held if it is the wanted one, or else through one of its own.
template <class Use>
bool GlideLibrary::with_lock(LockType type, const Lock& wanted, Use use) {
  std::optional<Held>& held = held_[static_cast<size_t>(type)];
  const bool borrowed = held && held->lock == wanted;
  if (!borrowed && !open_) return false;
  const auto take = [&](Lock asked) {
    if (type == LockType::kRead) asked.mode = LfbMode::kAny;
    return lock(uint32_t(type), asked);
  };
  // A driver grants one lock of a type at a time. The title has a pointer of ours, and so will not notice.
  const bool steps_aside = held && !borrowed;
  if (steps_aside) call(Function::grLfbUnlock, type, held->lock.buffer);
  const std::optional<GrLfbInfo> info = borrowed ? held->info : take(wanted);
  const size_t size = pixel_size(wanted.mode);
  const bool usable = info && info->pointer != nullptr && pixel_size(LfbMode(info->mode)) == size &&
                      std::abs(int64_t{int32_t(info->stride)}) >= int64_t(size) * screen_.width;
  if (usable) use(*info);
  if (info && !borrowed) call(Function::grLfbUnlock, type, wanted.buffer);
  if (steps_aside) held->info = take(held->lock).value_or(GrLfbInfo{});
  return usable;
}

// Row `y` as it counts from `origin`, whichever the library has granted.
std::byte* GlideLibrary::row_behind(const GrLfbInfo& info, Origin origin, int y) const {
  const ptrdiff_t row = info.origin == uint32_t(origin) ? y : screen_.height - 1 - y;
  return info.pointer + row * static_cast<int32_t>(info.stride);
}

bool GlideLibrary::read_buffer(BufferName name, const Rect& area, PixelBuffer& to) {
  const std::optional<Held>& held = held_[static_cast<size_t>(LockType::kRead)];
  if (open_ && !held &&
      uint32_t(call(Function::grLfbReadRegion, name, area.left, area.top, area.width(), area.height(), 2 * to.stride(),
                    &to.row(area.top)[area.left])) != 0) {
    return true;
  }
  const Lock wanted = held && held->lock.buffer == name ? held->lock : Lock{.buffer = name};
  return with_lock(LockType::kRead, wanted, [&](const GrLfbInfo& info) {
    for (int y = area.top; y < area.bottom; ++y) {
      const std::span<uint16_t> row = to.row(y).subspan(area.left, area.width());
      std::memcpy(row.data(), row_behind(info, Origin::kUpperLeft, y) + ptrdiff_t{2} * area.left, row.size_bytes());
    }
  });
}

void GlideLibrary::write_runs(const Lock& lock, Bytes runs) {
  const size_t size = pixel_size(lock.mode);
  with_lock(LockType::kWrite, lock, [&](const GrLfbInfo& info) {
    for_each_run(runs, size, [&](PixelRun run, Bytes pixels) {
      if (run.y >= screen_.height || run.x + run.count > screen_.width) return;
      std::memcpy(row_behind(info, lock.origin, run.y) + run.x * size, pixels.data(), pixels.size());
    });
  });
}

}  // namespace glidetrace
