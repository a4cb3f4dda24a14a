// bench_title's timed workloads on Mesa's llvmpipe, in RGB 565 with 16 bits of depth.
// Usage: llvmpipe_title world|tiny FRAMES
#include <GL/osmesa.h>

#include <string_view>

#include "tests/conformance/bench/workload.h"
#include "tests/end_to_end/titles/scene.h"

namespace title {
namespace {

void open_context(std::vector<uint16_t>& pixels) {
  OSMesaContext context = OSMesaCreateContextExt(OSMESA_RGB_565, 16, 0, 0, nullptr);
  require(OSMesaMakeCurrent(context, pixels.data(), GL_UNSIGNED_SHORT_5_6_5, kWidth, kHeight) != 0, "OSMesa starts");
  const std::string_view renderer = reinterpret_cast<const char*>(glGetString(GL_RENDERER));
  require(renderer.starts_with("llvmpipe"), "OSMesa draws with llvmpipe");

  constexpr double kNear = .5, kRight = kNear * kWidth / 2 / kFocalLength, kTop = kNear * kHeight / 2 / kFocalLength;
  glMatrixMode(GL_PROJECTION);
  glFrustum(-kRight, kRight, -kTop, kTop, kNear, 5000);
  glEnable(GL_DEPTH_TEST);
  glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
  glFogi(GL_FOG_MODE, GL_LINEAR);
  glFogf(GL_FOG_START, 32);
  glFogf(GL_FOG_END, 256);
  glEnableClientState(GL_VERTEX_ARRAY);
  glEnableClientState(GL_COLOR_ARRAY);
}

void load_textures() {
  glPixelStorei(GL_UNPACK_ALIGNMENT, 2);
  for (int texture = 0; texture < kWorldTextures; ++texture) {
    glActiveTexture(texture == kLightMap ? GL_TEXTURE1 : GL_TEXTURE0);
    glBindTexture(GL_TEXTURE_2D, texture + 1);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_NEAREST);
    const bool has_alpha = texture == kSmokeTexture;
    const std::vector<uint16_t> texels = world_texture(texture);
    const uint16_t* next = texels.data();
    for (int level = 0, side = 1 << world_texture_log2(texture); side > 0; ++level, side /= 2) {
      glTexImage2D(GL_TEXTURE_2D, level, GL_RGBA8, side, side, 0, has_alpha ? GL_BGRA : GL_RGB,
                   has_alpha ? GL_UNSIGNED_SHORT_4_4_4_4_REV : GL_UNSIGNED_SHORT_5_6_5, next);
      next += side * side;
    }
  }
}

// OpenGL projects by itself, and wants alpha right behind blue.
Batches in_eye_space(Batches batches) {
  for (Batch& batch : batches) {
    for (Vertex& v : batch.triangles) {
      const float w = 1 / v.oow;
      const auto unproject = [w](TmuVertex tmu) { return TmuVertex{tmu.sow * w / 256, tmu.tow * w / 256}; };
      v = {.x = (v.x - kWidth / 2.F) / kFocalLength * w,
           .y = (kHeight / 2.F - v.y) / kFocalLength * w,
           .z = -w,
           .r = v.r / 255,
           .g = v.g / 255,
           .b = v.b / 255,
           .ooz = v.a / 255,
           .tmu0 = unproject(v.tmu0),
           .tmu1 = unproject(v.tmu1)};
    }
  }
  return batches;
}

void enable(GLenum feature, bool on) { on ? glEnable(feature) : glDisable(feature); }

void use_texture_unit(GLenum unit, bool on, const TmuVertex& first) {
  glActiveTexture(unit);
  glClientActiveTexture(unit);
  enable(GL_TEXTURE_2D, on);
  glEnableClientState(GL_TEXTURE_COORD_ARRAY);
  glTexCoordPointer(2, GL_FLOAT, sizeof(Vertex), &first.sow);
}

enum class Look : uint8_t { kShaded, kTextured };

void draw_frame(const Batches& batches, Look look) {
  glDepthMask(GL_TRUE);
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
  for (const Batch& batch : batches) {
    if (batch.triangles.empty()) continue;
    const bool is_terrain = batch.kind == Batch::Kind::kTerrain;
    const Vertex& first = batch.triangles.front();
    if (look == Look::kTextured) {
      use_texture_unit(GL_TEXTURE1, is_terrain, first.tmu1);
      use_texture_unit(GL_TEXTURE0, true, first.tmu0);
      glBindTexture(GL_TEXTURE_2D, batch.texture + 1);
      enable(GL_FOG, is_terrain);
    }
    enable(GL_BLEND, batch.kind == Batch::Kind::kSmoke);
    glDepthMask(is_terrain ? GL_TRUE : GL_FALSE);
    glVertexPointer(3, GL_FLOAT, sizeof(Vertex), &first.x);
    glColorPointer(4, GL_FLOAT, sizeof(Vertex), &first.r);
    glDrawArrays(GL_TRIANGLES, 0, GLsizei(batch.triangles.size()));
  }
  glFinish();
}

void time_on_llvmpipe(Batches (*make)(int), Look look) {
  std::vector<uint16_t> pixels(size_t{kWidth} * kHeight);
  open_context(pixels);
  if (look == Look::kTextured) load_textures();
  const Workload workload{[make](int frame) { return in_eye_space(make(frame)); },
                          [look](const Batches& batches) { draw_frame(batches, look); }, glFinish};
  workload.draw(workload.make(0));  // Compiling its shaders is not counted.
  time_frames(workload, number());
  require(glGetError() == GL_NO_ERROR, "OpenGL took every call");
  OSMesaDestroyContext(OSMesaGetCurrentContext());
}

const Scene kWorld("world", [] { time_on_llvmpipe(world_frame, Look::kTextured); });
const Scene kTiny("tiny", [] { time_on_llvmpipe(tiny_frame, Look::kShaded); });

}  // namespace
}  // namespace title
