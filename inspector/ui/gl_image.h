// Pictures in OpenGL's memory.
#pragma once

#include <imgui.h>

#include <map>
#include <memory>
#include <utility>

#include "backend/picture.h"
#include "backend/texture.h"

namespace glidetrace::inspector {

// Enlarged it shows square pixels.
class GlImage {
 public:
  GlImage() = default;
  GlImage(const GlImage&) = delete;
  GlImage& operator=(const GlImage&) = delete;
  ~GlImage();

  void load(const Picture& picture);
  void load(const TextureImage& image);

  Size size() const { return size_; }
  // Into the current window, over a chequer board if it has alpha. `smooth` is for a size that is no whole multiple.
  void draw(ImVec2 top_left, ImVec2 bottom_right, bool smooth = false) const;

 private:
  void load(Size size, unsigned format, Bytes pixels);

  unsigned name_ = 0;
  Size size_;
  bool has_alpha_ = false;
};

// As large as fits into a square.
inline ImVec2 fitted(Size size, float side) {
  const float scale = side / float(std::max(size.width, size.height));
  return {float(size.width) * scale, float(size.height) * scale};
}

// Images that are made when they are first drawn, and dropped after a frame without them.
template <class Key>
class GlImages {
 public:
  template <class Make>
  const GlImage& get(const Key& key, Make make) {
    if (const int frame = ImGui::GetFrameCount(); std::exchange(frame_, frame) != frame)
      earlier_ = std::exchange(current_, {});
    current_.insert(earlier_.extract(key));
    const auto [entry, is_new] = current_.try_emplace(key);
    if (is_new) entry->second.load(make());
    return entry->second;
  }

 private:
  std::map<Key, GlImage> current_;
  std::map<Key, GlImage> earlier_;
  int frame_ = -1;
};

}  // namespace glidetrace::inspector
