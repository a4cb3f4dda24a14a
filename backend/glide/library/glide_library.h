// A real Glide library: a 3dfx driver or a wrapper.
#pragma once

#include <array>
#include <optional>
#include <string>

#include "backend/glide/machine.h"
#include "format/base/host.h"
#include "format/glide/abi.h"
#include "format/glide/functions.h"

namespace glidetrace {

class GlideLibrary {
 public:
  // Throws Error if it cannot be loaded, is no Glide library, or is the library that this code is in.
  GlideLibrary(Api api, const Path& path);

  Api api() const { return api_; }
  // Of itself or, between Glide 2.11 and later releases, by other calls.
  bool has(Function function) { return find(function) != nullptr || can_translate(function); }
  // Glide 2.11's LFB calls only steer a pointer that is ours. What is stored through that reaches a library in
  // write_runs().
  bool is_kept_from_it(const Signature& signature) const {
    return where_is(api_, function_of(signature)) == Where::kGlide211 && signature.kind != Kind::kControl;
  }

  // The function has to be one that it has.
  Slot invoke(Function function, const Slots& slots);
  // Gives 0 for one that it lacks.
  template <class... Args>
  Slot call(Function function, Args... args) {
    return has(function) ? invoke(function, {to_slot(args)...}) : 0;
  }

  // `type` and `asked` are passed on as they are. What the library says of the lock is checked, and completed.
  std::optional<GrLfbInfo> lock(uint32_t type, const Lock& asked);

  // The two functions after these have to know of each lock that is held, and of each call that a machine has followed.
  void note_lock(LockType type, const Lock& lock, const GrLfbInfo& info);
  void note_call(Function function, const Machine& machine);

  // Reads an area into the same area of `to`. Returns false if the library gives no way to read.
  bool read_buffer(BufferName name, const Rect& area, PixelBuffer& to);
  // Stores the runs of an lfbWrite through a pointer of the library's, as the title did.
  void write_runs(const Lock& lock, Bytes runs);

 private:
  struct Held {
    Lock lock;
    GrLfbInfo info;
  };

  SharedLibrary::Proc find(Function function) {
    const SharedLibrary::Proc known = procs_[static_cast<size_t>(function)];
    return known != nullptr ? known : find_extension(function);
  }
  SharedLibrary::Proc find_extension(Function function);
  std::byte* row_behind(const GrLfbInfo& info, const Lock& lock, Origin origin, int y) const;
  Size size_of(BufferName name) const {
    return name == BufferName::kTexture ? texture_ : name == BufferName::kTextureAux ? texture_aux_ : screen_;
  }
  template <class Use>
  bool with_lock(LockType type, const Lock& wanted, Use use);
  // These are in other_version.cpp.
  bool can_translate(Function function);
  Slot translate(Function function, const Slots& slots);
  Slot lock_through_state(const Slots& slots);
  Slot write_region_through_lock(const Slots& slots);

  Api api_;
  SharedLibrary library_;
  std::array<SharedLibrary::Proc, kFunctionSlots> procs_{};
  std::array<std::optional<Held>, 2> held_;
  Size screen_;
  Size texture_;  // that draws go to
  Size texture_aux_;
  ColorBits bits_ = ColorBits::k565;
  bool open_ = false;
  int lfb_depth_ = 0;  // locks that stand for one grLfbBegin
};

}  // namespace glidetrace
