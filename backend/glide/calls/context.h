// What the handlers of Glide's calls work on, and how they read arguments. Each handler returns the call's result.
#pragma once

#include <concepts>
#include <optional>

#include "backend/diagnostics.h"
#include "backend/glide/machine.h"
#include "backend/glide/renderer.h"
#include "backend/voodoo/watch/pixel_watch.h"
#include "format/glide/functions.h"

namespace glidetrace {

struct Context {
  Machine& machine;
  Renderer& renderer;
  Diagnostics& diagnostics;
  Buffer& output;
  const PixelWatch* pixel_watch;

  // Warns unless a window is open.
  bool require_window(const Call& call) const;
  // Each warns unless the board has it.
  bool require(Extension extension) const;
  bool accepts(const TextureShape& shape) const { return !shape.needs_texfmt() || require(Extension::kTexFmt); }
};

// Reads a call's arguments in order. A value that its enumeration or the board lacks is warned of and not taken.
class Arguments {
 public:
  Arguments(const Context& context, const Call& call) : context_(context), call_(call) {}

  // Leaves a field as it is if its argument is unknown. Returns whether all were known.
  template <class... Fields>
  bool read(Fields&... fields) {
    bool known = true;
    ((known &= read_one(fields)), ...);
    return known;
  }

  template <class T>
  std::optional<T> take() {
    T value{};
    return read_one(value) ? std::optional(value) : std::nullopt;
  }

  // Also nothing for a TMU that the board lacks.
  std::optional<int> tmu();

  // An address, a level mask and a GrTexInfo.
  std::optional<TextureSource> texture();

 private:
  // Moves past the next word, and returns whether it is known.
  bool check_next_word();

  template <class T>
  bool read_one(T& field) {
    if (!check_next_word()) return false;
    const uint32_t word = call_.arguments[word_ - 1];
    if constexpr (std::same_as<T, float>) {
      field = std::bit_cast<float>(word);
    } else {
      field = static_cast<T>(word);
    }
    return true;
  }

  const Context& context_;
  const Call& call_;
  size_t parameter_ = 0;
  size_t word_ = 0;
};

uint32_t run_control_call(const Context& context, const Call& call);
void run_state_call(const Context& context, const Call& call);
uint32_t run_texture_call(const Context& context, const Call& call);
void run_draw_call(const Context& context, const Call& call);
void run_clear(const Context& context, const Call& call);
uint32_t run_lfb_call(const Context& context, const Call& call);
uint32_t run_query(const Context& context, const Call& call);
uint32_t run_utility(const Context& context, const Call& call);

}  // namespace glidetrace
