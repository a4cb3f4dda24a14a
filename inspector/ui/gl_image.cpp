#include "inspector/ui/gl_image.h"

#include <GLFW/glfw3.h>

#include "inspector/ui/theme.h"

namespace glidetrace::inspector {
namespace {

constexpr GLint kClampToEdge = 0x812F;  // Windows' header stops at OpenGL 1.1.

void draw_chequers(ImDrawList& list, ImVec2 from, ImVec2 to) {
  const float side = em(0.6F);
  const ImVec2 low{std::max(from.x, list.GetClipRectMin().x), std::max(from.y, list.GetClipRectMin().y)};
  const ImVec2 high{std::min(to.x, list.GetClipRectMax().x), std::min(to.y, list.GetClipRectMax().y)};
  if (low.x >= high.x || low.y >= high.y) return;
  list.AddRectFilled(low, high, IM_COL32(70, 70, 70, 255));
  for (int row = 0; low.y + float(row) * side < high.y; ++row) {
    for (int column = row % 2; low.x + float(column) * side < high.x; column += 2) {
      const ImVec2 corner{low.x + float(column) * side, low.y + float(row) * side};
      list.AddRectFilled(corner, {std::min(corner.x + side, high.x), std::min(corner.y + side, high.y)},
                         IM_COL32(105, 105, 105, 255));
    }
  }
}

}  // namespace

GlImage::~GlImage() { glDeleteTextures(1, &name_); }

void GlImage::load(const Picture& picture) { load(picture.size, GL_RGB, std::as_bytes(std::span(picture.pixels))); }

void GlImage::load(const TextureImage& image) {
  load(image.size, GL_RGBA, image.rgba);
  for (size_t alpha = 3; alpha < image.rgba.size(); alpha += 4) has_alpha_ |= image.rgba[alpha] != std::byte{255};
}

void GlImage::load(Size size, unsigned format, Bytes pixels) {
  size_ = size;
  has_alpha_ = false;
  if (name_ == 0) glGenTextures(1, &name_);
  glBindTexture(GL_TEXTURE_2D, name_);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, kClampToEdge);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, kClampToEdge);
  glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, size.width, size.height, 0, format, GL_UNSIGNED_BYTE, pixels.data());
}

void GlImage::draw(ImVec2 top_left, ImVec2 bottom_right, bool smooth) const {
  ImDrawList& list = *ImGui::GetWindowDrawList();
  if (size_.width == 0) return;
  if (has_alpha_) draw_chequers(list, top_left, bottom_right);
  glBindTexture(GL_TEXTURE_2D, name_);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, smooth ? GL_LINEAR : GL_NEAREST);
  list.AddImage(std::bit_cast<ImTextureID>(uintptr_t{name_}), top_left, bottom_right);
}

}  // namespace glidetrace::inspector
