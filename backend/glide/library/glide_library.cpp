#include "backend/glide/library/glide_library.h"

#include <algorithm>
#include <utility>

#include "backend/glide/canvas.h"
#include "backend/glide/lock_answer.h"
#include "backend/glide/memory_map.h"
#include "backend/library/load_driver.h"
#include "backend/voodoo/memory/lfb_format.h"
#include "format/base/error.h"
#include "format/glide/pixel_runs.h"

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

}  // namespace

GlideLibrary::GlideLibrary(Api api, const Path& path) : api_(api), library_(load_driver(path, api)) {
  for (const Signature* signature : family(api).signatures) {
    if (signature == nullptr || where_is(api, function_of(*signature)) == Where::kInternal) continue;
    const std::string decorated = fmt::format("{}@{}", signature->name, 4 * signature->parameters.size());
    SharedLibrary::Proc& proc = procs_[static_cast<size_t>(function_of(*signature))];
    for (const std::string& name : {"_" + decorated, decorated, std::string(signature->name)}) {
      if (proc == nullptr) proc = library_.find(name);
    }
  }
  // That of Glide 2.11 takes no arguments, and is left out.
  if (api == Api::kGlide2 && find(Function::grSstOpen) != nullptr && find(Function::grSstWinOpen) == nullptr)
    procs_[size_t(Function::grSplash)] = nullptr;
  if (std::all_of(procs_.begin(), procs_.end(), [](auto proc) { return proc == nullptr; })) {
    throw Error("the driver {} is no {} library: it has none of its functions", to_utf8(path), family(api).name);
  }
  const bool is_glide3 = library_.find("grVertexLayout") != nullptr || library_.find("_grVertexLayout@12") != nullptr;
  if (api == Api::kGlide2 ? is_glide3 && !has(Function::grHints) : !is_glide3 && library_.find("grHints") != nullptr) {
    throw Error("the driver {} is for the other version of Glide, not for {}", to_utf8(path), family(api).name);
  }
}

SharedLibrary::Proc GlideLibrary::find_extension(Function function) {
  SharedLibrary::Proc& proc = procs_[static_cast<size_t>(function)];
  if (api_ == Api::kGlide2 || function == Function::grGetProcAddress) return proc;
  const Signature* signature = find_signature(api_, function);
  if (signature != nullptr && (signature->name.ends_with("Ext") || is_extension(where_is(api_, function)))) {
    proc = from_slot<SharedLibrary::Proc>(call(Function::grGetProcAddress, signature->name.data()));
  }
  return proc;
}

Slot GlideLibrary::invoke(Function function, const Slots& slots) {
  const SharedLibrary::Proc proc = find(function);
  if (proc == nullptr) [[unlikely]]
    return translate(function, slots);
  return (api_ == Api::kGlide2 ? kGlide2Invokers : kGlide3Invokers)[static_cast<size_t>(function)](proc, slots);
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
  texture_ = buffer_size(machine, BufferName::kTexture);
  texture_aux_ = buffer_size(machine, BufferName::kTextureAux);
  bits_ = machine.buffers.format().bits;
  open_ = machine.open;
}

std::optional<GrLfbInfo> GlideLibrary::lock(uint32_t type, const Lock& asked) {
  GrLfbInfo info{.size = sizeof info, .mode = uint32_t(LfbMode::kAny), .origin = uint32_t(Origin::kAny)};
  if (uint32_t(call(Function::grLfbLock, type, asked.buffer, asked.mode, asked.origin, asked.pipeline, &info)) == 0)
    return std::nullopt;
  const bool reads = static_cast<LockType>(type & 1) == LockType::kRead;
  // Only a library that has opened other buffers than 565 need say what reads give.
  const Lock granted = believable_lock(asked, reads && bits_ == ColorBits::k565 ? uint32_t(LfbMode::k565) : info.mode,
                                       info.origin, bits_);
  info.mode = uint32_t(granted.mode);
  info.origin = uint32_t(granted.origin);
  if (info.stride == 0) info.stride = early_lfb_stride(screen_, granted.mode);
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
  const size_t size = info ? pixel_size(LfbMode(info->mode)) : 0;
  const bool usable = info && info->pointer != nullptr &&
                      (type == LockType::kRead || size == pixel_size(wanted.mode)) &&
                      std::abs(int64_t{int32_t(info->stride)}) >= int64_t(size) * size_of(wanted.buffer).width;
  if (usable) use(*info);
  if (info && !borrowed) call(Function::grLfbUnlock, type, wanted.buffer);
  if (steps_aside) held->info = take(held->lock).value_or(GrLfbInfo{});
  return usable;
}

// Row `y` as it counts from `origin`, whichever the library has granted.
std::byte* GlideLibrary::row_behind(const GrLfbInfo& info, const Lock& lock, Origin origin, int y) const {
  const ptrdiff_t row = info.origin == uint32_t(origin) ? y : size_of(lock.buffer).height - 1 - y;
  return info.pointer + row * static_cast<int32_t>(info.stride);
}

bool GlideLibrary::read_buffer(BufferName name, const Rect& area, PixelBuffer& to) {
  const std::optional<Held>& held = held_[static_cast<size_t>(LockType::kRead)];
  const size_t size = to.format().pixel_size();
  const auto read_region = [&] {
    return open_ && !held &&
           uint32_t(call(Function::grLfbReadRegion, name, area.left, area.top, area.width(), area.height(),
                         size * to.stride(), &to.bytes(area.top)[size * area.left])) != 0;
  };
  const Lock wanted = held && held->lock.buffer == name ? held->lock : Lock{.buffer = name};
  const auto read_through_lock = [&] {
    return with_lock(LockType::kRead, wanted, [&](const GrLfbInfo& info) {
      const LfbFormat format(LfbMode(info.mode), bits_, {});
      for (int y = area.top; y < area.bottom; ++y) {
        const std::byte* row = row_behind(info, wanted, Origin::kUpperLeft, y);
        if (format.is_native())
          std::memcpy(&to.bytes(y)[size * area.left], row + size * area.left, size * area.width());
        for (int x = area.left; !format.is_native() && x < area.right; ++x) {
          const Stored stored =
              format.bypass(format.decode(row + x * format.pixel_size()), {}, false, DitherMode::kDisable, x, y);
          to.set(x, y, is_aux(name) ? stored.aux : stored.color);
        }
      }
    });
  };
  // Some wrappers give 565 whatever they draw in, and only a lock says so.
  return bits_ == ColorBits::k565 ? read_region() || read_through_lock() : read_through_lock() || read_region();
}

void GlideLibrary::write_runs(const Lock& lock, Bytes runs) {
  const size_t size = pixel_size(lock.mode);
  with_lock(LockType::kWrite, lock, [&](const GrLfbInfo& info) {
    for_each_run(runs, size, [&](PixelRun run, Bytes pixels) {
      if (run.y >= size_of(lock.buffer).height || run.x + run.count > size_of(lock.buffer).width) return;
      std::memcpy(row_behind(info, lock, lock.origin, run.y) + run.x * size, pixels.data(), pixels.size());
    });
  });
}

}  // namespace glidetrace
