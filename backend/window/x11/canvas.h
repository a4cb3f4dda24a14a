// A window of ours with the picture in it.
#pragma once

#include <cairo.h>

#include "backend/window/window_link.h"
#include "backend/window/x11/connection.h"

namespace glidetrace::x11 {

struct PlacedSprite {
  Sprite sprite;
  Pixel place;  // of its hot spot in the picture

  Rect area() const;
  bool operator==(const PlacedSprite&) const = default;
};

class Canvas {
 public:
  // In the root it is a window like any other. In a title's window it is a cover that input goes straight through, so
  // that the title gets real events, and its grabs, warps and cursors work as they would without us.
  Canvas(const Connection& x, Window parent, Size size, const std::string& caption);
  Canvas(const Canvas&) = delete;
  Canvas& operator=(const Canvas&) = delete;
  ~Canvas();

  Window id() const { return id_; }
  Window parent() const { return parent_; }
  bool is_cover() const { return parent_ != x_.root(); }
  Size size() const { return size_; }

  void set_caption(const std::string& caption) const;
  void resize(Size size) const;
  // When the server tells of it.
  void note_size(Size size);
  // For when a sprite takes its place.
  void hide_pointer() const;
  // `changed` holds all of the picture that differs from the last time.
  void draw(const SharedPicture& picture, const std::optional<PlacedSprite>& pointer, const Rect& changed);

 private:
  using Surface = std::unique_ptr<cairo_surface_t, decltype(&cairo_surface_destroy)>;

  void load(const SharedPicture& picture, const std::optional<PlacedSprite>& pointer, const Rect& part);

  const Connection& x_;
  Window parent_;
  Size size_;
  Window id_;
  Surface window_;
  Surface image_{nullptr, cairo_surface_destroy};
};

}  // namespace glidetrace::x11
