// All that an IRIS knows of a program, as one value. Its objects, its input and its menus are the library's affair.
#pragma once

#include <optional>
#include <vector>

#include "backend/gpu.h"
#include "backend/iris/nurbs/open_surface.h"
#include "backend/iris/state/window.h"
#include "format/iris/board.h"

namespace glidetrace::iris {

// For the next window.
struct Constraints {
  std::optional<std::array<int, 2>> position;
  std::optional<Size> size;
  Size least{1, 1};
  Size most{kMaxScreenSide, kMaxScreenSide};
  Size aspect;  // zeros for any
  Size step{1, 1};
  Size fudge;
  bool has_port = true;
  bool is_background = false;
};

// Between a bgn and its end, or a pmv and its pclos.
struct OpenPrimitive {
  std::optional<Function> began_with;
  std::vector<Vertex> vertices;  // those that it still needs
  uint32_t count = 0;            // of all so far
  size_t older = 0;              // of a mesh's two vertices, the one that the next replaces

  void archive(Archive& archive) { archive(began_with, vertices, count, older); }
};

// Where primitives go while none is drawn.
struct Collector {
  std::optional<Function> began_with;  // pick, gselect or feedback
  size_t room = 0;
  bool is_hit = false;  // since the names last changed
  bool has_overflowed = false;
  int hits = 0;
  uint32_t hit_code = 0;
  std::vector<int16_t> names;
  std::vector<float> fed_back;

  void feed(std::initializer_list<float> values) {
    fed_back.insert(fed_back.end(), values.begin(), values.begin() + std::min(values.size(), room - fed_back.size()));
  }
  void archive(Archive& archive) { archive(began_with, room, is_hit, has_overflowed, hits, hit_code, names, fed_back); }
};

class Machine final : public GpuState {
 public:
  explicit Machine(const Board& its_board) : GpuState(Api::kIris), board(its_board) {}

  std::unique_ptr<GpuState> copy() const override { return std::make_unique<Machine>(*this); }
  std::unique_ptr<Gpu> resume(const RasterOptions& options) const override;
  void recreate(const CallSink& sink) const override;
  void archive(Archive& archive) override;
  bool is_certain() const override;
  size_t bytes_beyond(const GpuState& earlier) const override;

  // The picture is the smallest rectangle that holds all the windows, through the colour maps. The back buffer is what
  // a swap of the current window would show.
  Surface surface(SurfaceName name) const override;
  Size size_of(SurfaceName name) const override;
  PixelFormat color_format() const override;
  SurfaceName drawn_to() const override;
  SurfaceName aux_holds() const override { return SurfaceName::kDepth; }
  bool can_draw_to_textures() const override { return false; }
  void blank_surfaces() override;
  void drop_leftovers() override { line_style_phase = 0; }

  int refresh_rate() const override { return kRetracesPerSecond; }
  GammaTable gamma_table() const override { return maps.gamma; }
  std::vector<SampledTexture> sampled_textures() const override;

  // Null if none is open.
  const Window* window() const { return open ? &windows[current] : nullptr; }
  Window* window() { return open ? &windows[current] : nullptr; }
  const Window* find_window(int32_t id) const;
  // Null unless a texture and an environment are bound, in RGB mode.
  const Texture* texture_in_use() const;
  const Font& font() const;
  void start_polyline() { line_style_phase = window()->modes.settings.resetls.enable != 0 ? 0 : line_style_phase; }

  Board board;
  std::vector<Window> windows;  // from the bottom one. The last to be closed stays, for its picture
  size_t current = 0;
  Constraints constraints;
  ColorMaps maps;
  Definitions definitions;
  bool maps_z_range = false;    // GLC_ZRANGEMAP
  std::array<int, 2> cursor{};  // on the screen, as of the last pick

  OpenPrimitive primitive;
  OpenSurface nurbs_surface;
  Collector collector;
  uint32_t line_style_phase = 0;
  std::optional<Pixel> focus;  // of the picture. Surfaces have the identity of the window that is seen there
};

inline const Machine& machine_of(const GpuState& state) { return static_cast<const Machine&>(state); }

// Which entry of a layer's map an index in this window stands for.
inline uint32_t map_entry(const Machine& machine, const Window& window, Layer layer, uint32_t index) {
  if (layer != Layer::kNormal || !window.configuration.is_multimap) return index % ColorMaps::size_of(layer);
  return uint32_t(machine.maps.small_map) * ColorMaps::kSmallEntries + index % ColorMaps::kSmallEntries;
}

// As a texture unit reads it, with its rows from the top. It lasts while the texture does.
SampledTexture as_sampled(const Texture& texture);

}  // namespace glidetrace::iris
