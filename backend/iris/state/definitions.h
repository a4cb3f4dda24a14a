// What a program defines once, for all its windows.
#pragma once

#include <map>
#include <memory>
#include <vector>

#include "backend/iris/linear.h"
#include "format/api/screen.h"
#include "format/base/archive.h"
#include "format/iris/constants.h"

namespace glidetrace::iris {

struct Pattern {
  int size = 16;
  std::array<uint64_t, 64> rows{};  // from the bottom, and repeated to 64x64; bit 0 is the left pixel
};

struct Font {
  int height = 0;
  std::vector<Glyph> glyphs;
  std::vector<uint16_t> raster;  // each row of a glyph is whole words, with its left pixel in the highest bit

  void archive(Archive& archive) { archive(height, glyphs, raster); }
};

// Font 0.
const Font& default_font();

struct Material {
  Vector3 emission{};
  Vector3 ambient{0.2F, 0.2F, 0.2F};
  Vector3 diffuse{0.8F, 0.8F, 0.8F};
  Vector3 specular{};
  float shininess = 0;
  float alpha = 1;
  Vector3 indices{0, 127.5F, 255};  // ambient, diffuse and specular

  bool operator==(const Material&) const = default;
};

struct Light {
  Vector3 ambient{};
  Vector3 color{1, 1, 1};
  Vector4 position{0, 0, 1, 0};
  Vector3 spot_direction{0, 0, -1};
  float spot_exponent = 0;
  float spot_degrees = 180;
};

struct LightingModel {
  Vector3 ambient{0.2F, 0.2F, 0.2F};
  Vector3 attenuation{1, 0, 0};  // constant, linear and square
  bool has_local_viewer = false;
  bool is_two_sided = false;
};

struct TexelLevel {
  Size size;
  // From the bottom row, as 0xAABBGGRR. An intensity is in all three colours, and a missing alpha is 255.
  std::vector<uint32_t> texels;

  void archive(Archive& archive) { archive(size, texels); }
};

struct Texture {
  struct Sampling {
    int components = 4;
    TextureFilter minify = TextureFilter::kTX_MIPMAP_LINEAR;
    TextureFilter magnify = TextureFilter::kTX_BILINEAR;
    std::array<TextureEdge, 2> edges{TextureEdge::kTX_REPEAT, TextureEdge::kTX_REPEAT};
  };

  Sampling sampling;
  uint64_t serial = 0;  // counts the calls of texdef2d from 1
  uint64_t hash = 0;    // of the largest level
  // The largest first. There is only that unless it is minified by a mipmap.
  std::shared_ptr<const std::vector<TexelLevel>> levels;

  size_t bytes() const {
    size_t sum = 0;
    for (const TexelLevel& level : *levels) sum += level.texels.size() * sizeof(uint32_t);
    return sum;
  }
  void archive(Archive& archive) {
    std::vector<TexelLevel> own = levels ? *levels : std::vector<TexelLevel>();
    archive(sampling, serial, hash, own);
    if (archive.loads()) levels = std::make_shared<const std::vector<TexelLevel>>(std::move(own));
  }
};

struct TextureEnvironment {
  EnvironmentProperty function = EnvironmentProperty::kTV_MODULATE;
  Vector4 color{1, 1, 1, 1};
};

struct Definitions {
  std::map<int32_t, uint16_t> line_styles;
  std::map<int32_t, Pattern> patterns;
  std::map<int32_t, Font> fonts;
  std::map<int32_t, Transform> bases;
  std::map<int32_t, Material> materials;
  std::map<int32_t, Light> lights;
  std::map<int32_t, LightingModel> models;
  std::map<int32_t, Texture> textures;
  std::map<int32_t, TextureEnvironment> environments;
  uint64_t textures_defined = 0;

  void archive(Archive& archive) {
    archive(line_styles, patterns, fonts, bases, materials, lights, models, textures, environments, textures_defined);
  }
};

// Null if there is none.
template <class T>
const T* find_in(const std::map<int32_t, T>& definitions, int32_t index) {
  const auto found = definitions.find(index);
  return found != definitions.end() ? &found->second : nullptr;
}

}  // namespace glidetrace::iris
