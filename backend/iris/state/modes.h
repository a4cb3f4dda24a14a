// The modes that each window has its own of.
#pragma once

#include "backend/iris/state/bounded_stack.h"
#include "backend/iris/state/color_maps.h"
#include "backend/iris/state/definitions.h"
#include "format/iris/pixel_layout.h"
#include "format/iris/setters.h"

namespace glidetrace::iris {

// Red, green, blue and alpha from 0 to 255, or else an index in the first.
using Shade = Vector4;

// Each layer has its own.
struct Pen {
  float index = 0;
  Shade rgba{0, 0, 0, 255};
  uint32_t index_mask = ColorMaps::kEntries - 1;
  uint32_t rgba_mask = UINT32_MAX;
  bool draws_front = true;
  bool draws_back = false;

  bool operator==(const Pen&) const = default;
};

struct MatrixStack {
  Transform top;
  BoundedStack<Transform, 31> below;
};

struct Transforms {
  MatrixMode mode = MatrixMode::kMSINGLE;
  MatrixStack view;  // the ModelView matrix, or the single one
  MatrixStack projection;
  MatrixStack texture;
  // The last call that made a projection. In MSINGLE, `projection` is its matrix, and only serves to find the eye.
  Function projected_by = Function::ortho2;
  std::array<uint32_t, 6> projection_arguments{Word(-1.0F).bits(), Word(1.0F).bits(), Word(-1.0F).bits(),
                                               Word(1.0F).bits()};

  bool is_single() const { return mode == MatrixMode::kMSINGLE; }
  const MatrixStack& current() const {
    return mode == MatrixMode::kMPROJECTION ? projection : mode == MatrixMode::kMTEXTURE ? texture : view;
  }
  MatrixStack& current() { return const_cast<MatrixStack&>(std::as_const(*this).current()); }
  Transform model_view() const { return is_single() ? Transform() : view.top; }
  Transform to_clip() const { return is_single() ? view.top : view.top * projection.top; }
};

// A plane that was given in object coordinates, and holds in eye coordinates.
struct FixedPlane {
  Vector4 given{};
  Transform under;  // the ModelView matrix at that time
  Vector4 in_eye{};
};

struct UserClipPlane : FixedPlane {
  bool is_on = false;
};

struct Lighting {
  struct BoundLight {
    int32_t index = 0;  // 0 for none
    Transform under;    // the ModelView matrix that places it
  };

  int32_t material_index = 0;
  int32_t back_material_index = 0;
  int32_t model_index = 0;
  std::array<BoundLight, kMaxLights> lights{};
  Material material;  // as lmcolor has changed it

  bool is_on() const { return material_index != 0 && model_index != 0; }
};

struct Fog {
  bool is_on = false;
  FogMode formula = FogMode::kFG_VTX_EXP;
  float density = 0;
  float start = 0;
  float end = 1;
  Vector3 color{};

  bool is_linear() const { return formula == FogMode::kFG_VTX_LIN || formula == FogMode::kFG_PIX_LIN; }
  bool is_per_pixel() const {
    return formula == FogMode::kFG_PIX_EXP || formula == FogMode::kFG_PIX_LIN || formula == FogMode::kFG_PIX_EXP2;
  }
};

struct Texturing {
  struct Generator : FixedPlane {
    bool is_on = false;
    Generation formula = Generation::kTG_LINEAR;
  };

  int32_t texture = 0;
  int32_t environment = 0;
  std::array<Generator, 2> generators{};
};

// What the next vertex takes, but for its colour.
struct VertexValues {
  Vector3 normal{0, 0, 1};
  Vector4 texture_place{0, 0, 0, 1};
  bool normal_is_newer = false;  // than the colour
};

struct Vertex {
  Vector4 object{0, 0, 0, 1};
  Vector4 eye{0, 0, 0, 1};  // not in MSINGLE
  Vector4 clip{0, 0, 0, 1};
  Shade color{};
  Shade back_color{};
  std::array<float, 2> texture_place{};
  Vector3 normal{};  // in eye coordinates, if it is lit
  bool is_lit = false;
};

// In window coordinates.
struct CharacterPosition {
  bool is_valid = false;
  int x = 0;
  int y = 0;
  int32_t z = 0;

  void advance(int pixels) { x = std::clamp(x + pixels, INT16_MIN, INT16_MAX); }
};

struct SavedViewport {
  decltype(WindowSettings::viewport) viewport;
  decltype(WindowSettings::scrmask) scrmask;
};

// Of the settings, only those of kAttributeSetters count.
struct SavedAttributes {
  WindowSettings settings;
  std::array<Pen, kLayersWithPlanes> pens;
};
inline constexpr std::array kAttributeSetters{Function::drawmode,     Function::font,       Function::linewidth,
                                              Function::lsbackup,     Function::lsrepeat,   Function::resetls,
                                              Function::setlinestyle, Function::setpattern, Function::shademodel};

// By NurbsProperty.
using NurbsProperties = std::array<float, size_t(NurbsProperty::kN_TILES) + 1>;

struct ScreenBox {
  BoxMode mode = BoxMode::kSB_RESET;
  Rect touched;  // in rows from the top
};

struct Modes {
  WindowSettings settings;
  std::array<Pen, kLayersWithPlanes> pens;
  Transforms transforms;
  std::array<UserClipPlane, kMaxClipPlanes> clip_planes;
  Lighting lighting;
  Fog fog;
  Texturing texturing;
  PixelModes pixel_modes;
  NurbsProperties nurbs{0, 50, 0, float(NurbsDisplay::kN_FILL)};
  bool outlines_old_polygons = true;
  bool is_full_screen = false;

  VertexValues next;
  Vertex graphics_position;
  CharacterPosition character_position;
  ScreenBox screen_box;

  BoundedStack<SavedViewport, 7> viewports;
  BoundedStack<SavedAttributes, 16> attributes;
  BoundedStack<int16_t, 1000> names;

  Layer layer() const {
    switch (settings.drawmode.mode) {
      case DrawMode::kOVERDRAW: return Layer::kOverlay;
      case DrawMode::kUNDERDRAW: return Layer::kUnderlay;
      case DrawMode::kPUPDRAW: return Layer::kPopUp;
      case DrawMode::kCURSORDRAW: return Layer::kCursor;
      default: return Layer::kNormal;
    }
  }
  // The cursor's is the normal one.
  size_t layer_number() const { return size_t(layer()) % kLayersWithPlanes; }
  Pen& pen() { return pens[layer_number()]; }
  const Pen& pen() const { return pens[layer_number()]; }
};

}  // namespace glidetrace::iris
