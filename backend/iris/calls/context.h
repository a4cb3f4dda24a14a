// What the handlers of calls work on. Each file beside this one has those of a chapter or two of the guide.
#pragma once

#include "backend/iris/geometry/geometry.h"
#include "backend/iris/misuse.h"

namespace glidetrace::iris {

struct Context {
  Machine& machine;
  Geometry& geometry;
  Painter& painter;
  Misuses& misuses;
  Buffer& output;
  std::vector<Vertex>& scratch;

  // Only a call that needs_window() may count on one.
  Window& window() const { return *machine.window(); }
  Modes& modes() const { return window().modes; }
  WindowSettings& settings() const { return modes().settings; }

  template <class... Values>
  void put(Values... values) const {
    (append_value(output, Word(values).bits()), ...);
  }

  template <class Stack, class Item>
  void push(Stack& stack, const Item& item, size_t in_use = 0) const {
    if (!stack.push(item)) misuses.add(Misuse::kStackOverflow, "the stack is full, with {}", Stack::kCapacity + in_use);
  }
  template <class Stack>
  auto pop(Stack& stack) const {
    const auto item = stack.pop();
    if (!item) misuses.add(Misuse::kStackUnderflow, "nothing has been pushed");
    return item;
  }

  // Index 0 stands for none, or for the default.
  template <class T>
  bool require_defined(const std::map<int32_t, T>& definitions, int32_t index, std::string_view what) const {
    if (index == 0 || definitions.contains(index)) return true;
    misuses.add(Misuse::kUndefined, "{} {} is not defined", what, index);
    return false;
  }
  bool require_own_index(int32_t index) const {
    if (index == 0) misuses.add(Misuse::kBadValue, "index 0 cannot be defined");
    return index != 0;
  }
  // Of the input with this number.
  bool require_bytes(const Call& call, size_t input, uint64_t count) const {
    if (call.data[input].size() >= count) return true;
    misuses.add(Misuse::kBadValue, "its array is missing, or too short");
    return false;
  }
};

// Each does nothing, and returns false or no result, for a call that is not its own.
bool run_transform_call(const Context& context, const Call& call);
bool run_color_call(const Context& context, const Call& call);
bool run_lighting_call(const Context& context, const Call& call);
bool run_texture_call(const Context& context, const Call& call);
bool run_mode_call(const Context& context, const Call& call);
bool run_curve_call(const Context& context, const Call& call);
bool run_buffer_call(const Context& context, const Call& call);
std::optional<uint32_t> run_window_call(const Context& context, const Call& call);
std::optional<uint32_t> run_picking_call(const Context& context, const Call& call);

// For all calls of their kinds.
void run_vertex_value_call(const Context& context, const Call& call);
void run_draw_call(const Context& context, const Call& call);
uint32_t run_pixel_call(const Context& context, const Call& call);
uint32_t run_query(const Context& context, const Call& call);

// With one unit for each pixel.
void fit_view_to(Modes& modes, const decltype(WindowSettings::viewport)& viewport, Size size);
void set_viewport(WindowSettings& settings, const decltype(WindowSettings::viewport)& viewport);
FixedPlane fix_plane(const Modes& modes, Bytes given);
// From 0 to 1. It goes where lmcolor sends it.
void set_color(Modes& modes, const Vector4& color);
Vector4 object_coordinates(const Vertices& vertices, size_t index);
// Draws a line to it, if `draws`, and makes it the graphics position.
void go_to(const Context& context, const Vector4& object, bool draws);

}  // namespace glidetrace::iris
