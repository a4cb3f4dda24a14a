#include "backend/library/glide_library.h"

#include <algorithm>
#include <utility>

#include "format/api/pixel_runs.h"
#include "format/base/error.h"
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
#define TYPE(type, name) Type::k##type
#define INVOKER(name, result, ...) \
  table[size_t(Function::name)] = invoke_as<Type::k##result __VA_OPT__(, ) GLIDETRACE_EACH(TYPE, __VA_ARGS__)>;
#define ENTRY(number, name, where, kind, result, ...) INVOKER(name, result, __VA_ARGS__)
#define GLIDE2_FORM(name, kind, result, ...) \
  if (api == Api::kGlide2) INVOKER(name, result, __VA_ARGS__)
#include "format/api/entry_points.def"
  return table;
}

constexpr auto kGlide2Invokers = invokers_of(Api::kGlide2);
constexpr auto kGlide3Invokers = invokers_of(Api::kGlide3);

bool is_this_library(const Path& path) {
  std::error_code error;
  return std::filesystem::equivalent(path, own_module_path(), error);
}

SharedLibrary load_driver(const Path& path) {
  const SharedLibrary library(path);
  if (is_this_library(library.path())) {
    throw Error("the driver {} is glidetrace's own library; name the real one by its full path", to_utf8(path));
  }
  set_environment_variable(kServeVariable, to_utf8(library.path()));
  return library;
}

uint32_t memory_size(uint64_t bytes) {
  return static_cast<uint32_t>(std::clamp<uint64_t>(round_up<uint64_t>(bytes, kMebibyte), kMebibyte, kMaxBoardMemory));
}

}  // namespace

GlideLibrary::GlideLibrary(Api api, const Path& path) : api_(api), library_(load_driver(path)) {
  for (const Signature* signature : signatures(api)) {
    if (signature == nullptr || signature->where == Where::kInternal) continue;
    const std::string decorated = fmt::format("{}@{}", signature->name, 4 * signature->parameters.size());
    SharedLibrary::Proc& proc = procs_[static_cast<size_t>(signature->function)];
    for (const std::string& name : {"_" + decorated, decorated, std::string(signature->name)}) {
      if (proc == nullptr) proc = library_.find(name);
    }
  }
  if (std::all_of(procs_.begin(), procs_.end(), [](auto proc) { return proc == nullptr; })) {
    throw Error("the driver {} is no {} library: it has none of its functions", to_utf8(path), api_name(api));
  }
  const bool is_glide3 = library_.find("grVertexLayout") != nullptr || library_.find("_grVertexLayout@12") != nullptr;
  if (api == Api::kGlide2 ? is_glide3 && !has(Function::grHints) : !is_glide3 && library_.find("grHints") != nullptr) {
    throw Error("the driver {} is for the other version of Glide, not for {}", to_utf8(path), api_name(api));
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
  uint32_t value = 0;
  call(Function::grGet, selector, sizeof value, &value);
  return value;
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
    tmus = static_cast<uint32_t>(first.tmu_count);
    fb_bytes = uint64_t{static_cast<uint32_t>(first.fb_megabytes)} * kMebibyte;
    first_generation = first.type == 0 && first.fb_revision > 0 && first.fb_revision < 0x100;
  } else {
    tmus = get(Selector::kTmus);
    tmu_bytes = get(Selector::kMemoryTmu);
    fb_bytes = get(Selector::kMemoryFb);
    first_generation = text(StringName::kHardware) == "Voodoo Graphics";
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
  return board;
}

std::string GlideLibrary::ask_identity() {
  if (api_ == Api::kGlide3) return fmt::format("{}, {}", text(StringName::kHardware), text(StringName::kVersion));
  std::array<char, 2 * kVersionSize> version{};
  call(Function::grGlideGetVersion, version.data());
  return version.data();
}

void GlideLibrary::note_lock(LockType type, const Lock& lock, const GrLfbInfo& info) {
  held_[static_cast<size_t>(type)] = {lock, info};
}

std::optional<GrLfbInfo> GlideLibrary::lock(LockType type, const Lock& lock) {
  GrLfbInfo info{.size = sizeof info};
  const LfbMode mode = type == LockType::kRead ? LfbMode::kAny : lock.mode;
  if (uint32_t(call(Function::grLfbLock, type, lock.buffer, mode, lock.origin, lock.pipeline, &info)) == 0)
    return std::nullopt;
  return info;
}

// Through the lock that is held if it is the wanted one, or else through one of its own.
template <class Use>
bool GlideLibrary::with_lock(LockType type, const Lock& wanted, Use use) {
  const std::optional<Held>& held = held_[static_cast<size_t>(type)];
  const bool borrowed = held && held->lock == wanted;
  const std::optional<GrLfbInfo> info = borrowed ? held->info : lock(type, wanted);
  const bool usable = info && info->pointer != nullptr &&
                      (type == LockType::kRead || pixel_size(LfbMode(info->mode)) == pixel_size(wanted.mode));
  if (usable) use(*info);
  if (info && !borrowed) call(Function::grLfbUnlock, type, wanted.buffer);
  return usable;
}

bool GlideLibrary::read_buffer(BufferName name, PixelBuffer& to) {
  const Size size = to.size();
  const std::optional<Held>& held = held_[static_cast<size_t>(LockType::kRead)];
  if (!held && uint32_t(call(Function::grLfbReadRegion, name, 0, 0, size.width, size.height, 2 * to.stride(),
                             to.row(0).data())) != 0) {
    return true;
  }
  const Lock wanted = held && held->lock.buffer == name ? held->lock : Lock{.buffer = name};
  return with_lock(LockType::kRead, wanted, [&](const GrLfbInfo& info) {
    for (int y = 0; y < size.height; ++y) {
      const std::span<uint16_t> row = to.row(wanted.origin == Origin::kLowerLeft ? size.height - 1 - y : y);
      std::memcpy(row.data(), info.pointer + ptrdiff_t{y} * static_cast<int32_t>(info.stride), row.size_bytes());
    }
  });
}

void GlideLibrary::write_runs(const Lock& lock, Bytes runs, Size screen) {
  const size_t size = pixel_size(lock.mode);
  with_lock(LockType::kWrite, lock, [&](const GrLfbInfo& info) {
    for_each_run(runs, size, [&](PixelRun run, Bytes pixels) {
      if (run.y >= screen.height || run.x + run.count > screen.width) return;
      std::memcpy(info.pointer + ptrdiff_t{run.y} * static_cast<int32_t>(info.stride) + run.x * size, pixels.data(),
                  pixels.size());
    });
  });
}

}  // namespace glidetrace
