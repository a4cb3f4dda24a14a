// All that a Verite knows.
#pragma once

#include "backend/gpu.h"
#include "backend/verite/memory/group.h"
#include "backend/verite/memory/range_set.h"
#include "backend/verite/memory/texture_list.h"
#include "backend/verite/registers.h"
#include "format/redline/board.h"

namespace glidetrace::redline {

// A texel is read as a whole word, wherever it starts.
constexpr uint32_t kMemoryPadding = 4;

struct Display {
  DisplayType type = DisplayType::kWindowed;
  Size size;  // of the screen, or of a window's picture
  int32_t refresh_rate = 0;
  bool has_mode = false;
  uint32_t base = kScreenAddress;
  uint32_t stride = 0;
  uint32_t former_base = 0;
  uint32_t drawn_base = 0;  // the last destination that was a page
  // Of the page that has just been copied to the screen whole. A pixel of the screen then has that page's history.
  std::optional<uint32_t> copied_base;
};

class Machine final : public GpuState {
 public:
  explicit Machine(const Board& its_board);

  std::unique_ptr<GpuState> copy() const override { return std::make_unique<Machine>(*this); }
  std::unique_ptr<Gpu> resume(const RasterOptions& options) const override;
  void recreate(const CallSink& sink) const override;
  void archive(Archive& archive) override;
  bool is_certain() const override { return doubt.empty(); }
  size_t bytes_beyond(const GpuState& /*earlier*/) const override { return memory.size(); }

  Surface surface(SurfaceName name) const override;
  Size size_of(SurfaceName name) const override { return plane(name).size; }
  PixelFormat color_format() const override { return kPixels565; }
  SurfaceName drawn_to() const override;
  SurfaceName aux_holds() const override { return SurfaceName::kDepth; }
  bool can_draw_to_textures() const override { return true; }
  void blank_surfaces() override;
  void drop_leftovers() override {}

  int refresh_rate() const override;
  GammaTable gamma_table() const override;
  std::vector<SampledTexture> sampled_textures() const override;

  uint32_t memory_size() const { return board.memory_bytes; }
  // These are all within the memory. The last two are by the registers, and end where the scissor does.
  Plane plane(SurfaceName name) const;
  Plane front() const { return Plane{display.base, display.stride, display.size}.within(memory_size()); }
  Plane destination() const;
  Plane depths(Size size) const;
  Rect scissor() const;

  // A page is a colour buffer that is shown, or is of the kind to be.
  std::optional<Plane> page_around(uint32_t address) const;
  bool is_for_display(uint32_t address) const;
  // The screen, the other pages and their Z buffers.
  std::vector<Plane> display_planes() const;
  // After the groups or the display's size have changed.
  void find_pages();

  // Of any write, before or after it. Where no group says what the bytes are, they are taken for `format`, if any.
  void note_written(const Block& block, std::optional<Format> format);

  Board board;
  bool is_started = false;
  Buffer memory;
  Registers registers;
  Display display;
  std::map<uint32_t, Group> groups;  // by their numbers
  std::vector<Plane> pages;
  std::vector<Plane> depth_pages;
  TextureList textures;
  RangeSet doubt;  // the bytes that may differ from those of a full replay
};

inline const Machine& machine_of(const GpuState& state) { return static_cast<const Machine&>(state); }

}  // namespace glidetrace::redline
