#include "backend/verite/machine.h"

#include <numeric>

#include "backend/verite/pixel/pipeline.h"

namespace glidetrace::redline {
namespace {

constexpr int kUsualRefreshRate = 60;
// A taller surface is a heap, in which a title places its textures itself.
constexpr uint32_t kTallestTexture = 1024;
constexpr size_t kMostPages = 8;

}  // namespace

Machine::Machine(const Board& its_board)
    : GpuState(Api::kRedline), board(its_board), memory(board.memory_bytes + kMemoryPadding) {}

void Machine::archive(Archive& archive) {
  archive(open, counters, is_started, memory, registers, display, groups, pages, depth_pages, textures, doubt);
  if (memory.size() != memory_size() + kMemoryPadding) throw Error("it is of another board");
}

Rect Machine::scissor() const {
  const uint32_t x = registers[Function::VL_SetScissorX], y = registers[Function::VL_SetScissorY];
  return {int(x >> 16), int(y >> 16), int(x & UINT16_MAX), int(y & UINT16_MAX)};
}

Plane Machine::destination() const {
  const auto format = Format{registers[Function::VL_SetDstFmt]};
  if (!facts_of(format).can_be_drawn_to()) return {};
  const Size size{scissor().right, scissor().bottom};
  return Plane{registers[Function::VL_SetDstBase], registers[Function::VL_SetDstStride], size, format}.within(
      memory_size());
}

Plane Machine::depths(Size size) const {
  return Plane{registers[Function::VL_SetZBase], registers[Function::VL_SetZStride], size}.within(memory_size());
}

Plane Machine::plane(SurfaceName name) const {
  switch (name) {
    case SurfaceName::kFront: return front();
    case SurfaceName::kBack:
      for (const uint32_t base : {display.drawn_base, display.former_base}) {
        if (const auto page = page_around(base); page && page->base != display.base) return *page;
      }
      for (const Plane& page : pages) {
        if (page.base != display.base) return page;
      }
      return front();
    case SurfaceName::kDepth:
      if (!registers.is_on(Function::VL_SetZStride)) return depth_pages.empty() ? Plane() : depth_pages.front();
      return depths(drawn_to() == SurfaceName::kTexture ? destination().size : display.size);
    case SurfaceName::kTexture: return drawn_to() == name ? destination() : Plane();
    default: return {};
  }
}

Surface Machine::surface(SurfaceName name) const {
  const Plane own = plane(name);
  if (own.block().empty()) return {};
  const PixelFormat format = name == SurfaceName::kDepth ? PixelFormat{.value = {0, 16}} : facts_of(own.format).layout;
  const Plane model = name == SurfaceName::kFront ? Plane{display.copied_base.value_or(own.base)} : own;
  return {own.size, format, Bytes(memory).subspan(own.base), own.stride, model.id()};
}

SurfaceName Machine::drawn_to() const {
  if (destination().block().empty()) return SurfaceName::kBack;
  const std::optional<Plane> page = page_around(registers[Function::VL_SetDstBase]);
  return !page ? SurfaceName::kTexture : page->base == display.base ? SurfaceName::kFront : SurfaceName::kBack;
}

std::optional<Plane> Machine::page_around(uint32_t address) const {
  if (const Plane shown = front(); shown.block().contains(address)) return shown;
  const auto found = std::ranges::find_if(pages, [&](const Plane& page) { return page.block().contains(address); });
  return found != pages.end() ? std::optional(*found) : std::nullopt;
}

bool Machine::is_for_display(uint32_t address) const {
  return page_around(address) ||
         std::ranges::any_of(depth_pages, [&](const Plane& page) { return page.block().contains(address); });
}

std::vector<Plane> Machine::display_planes() const {
  std::vector<Plane> all{front()};
  std::ranges::copy_if(pages, std::back_inserter(all), [&](const Plane& page) { return page.base != display.base; });
  all.insert(all.end(), depth_pages.begin(), depth_pages.end());
  return all;
}

void Machine::find_pages() {
  pages.clear();
  depth_pages.clear();
  for (const auto& [number, group] : groups) {
    for (uint32_t i = 0; group.format == Format::k565 && i < group.count; ++i) {
      std::vector<Plane>& list = group.is_depth(i) ? depth_pages : pages;
      if (Size{int(group.width), int(group.height)} == display.size && list.size() < kMostPages)
        list.push_back(group.buffer(i).within(memory_size()));
    }
  }
}

void Machine::note_written(const Block& block, std::optional<Format> format) {
  display.copied_base.reset();
  if (block.empty() || is_for_display(block.base) || textures.note_rewritten(block)) return;
  for (const auto& [number, group] : groups) {
    if (group.height > kTallestTexture || !overlap(group.range(), block.range())) continue;
    for (uint32_t i = 0; i < group.count; ++i) {
      if (is_part_of(block, group.buffer(i))) return textures.add(group.buffer(i));
    }
  }
  if (format) textures.add(plane_of(block, *format));
}

void Machine::blank_surfaces() {
  for (const Plane& each : display_planes()) {
    const Block block = each.block();
    for (uint32_t y = 0; y < block.rows; ++y)
      std::ranges::fill(bytes_in(MutableBytes(memory), block.row(y)), std::byte());
  }
}

int Machine::refresh_rate() const { return display.refresh_rate > 0 ? display.refresh_rate : kUsualRefreshRate; }

GammaTable Machine::gamma_table() const {
  GammaTable table;
  for (auto& ramp : table) std::iota(ramp.begin(), ramp.end(), 0);
  return table;
}

std::vector<SampledTexture> Machine::sampled_textures() const {
  if (source_function_of(registers) == SourceFunction::kNoTexture) return {};
  return {as_sampled(source_of(*this), *this)};
}

}  // namespace glidetrace::redline
