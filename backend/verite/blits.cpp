#include "backend/verite/commands.h"
#include "backend/verite/reach.h"

namespace glidetrace::redline {
namespace {

class Blits {
 public:
  Blits(Machine& machine, Painter& painter, const Call& command)
      : machine_(machine), painter_(painter), command_(command), data_(command.data[0]) {}

  void write_rows(size_t data_stride) {
    write(Fragment::Source::kLfb,
          [&](uint32_t y, MutableBytes row) { std::memcpy(row.data(), &data_[y * data_stride], row.size()); });
  }

  void fill_rows() {
    const uint32_t word = command_.named("value");
    Bytes first;
    write(Fragment::Source::kClear, [&](uint32_t y, MutableBytes row) {
      if (y == 0) {
        for (size_t i = 0; i < row.size(); ++i) row[i] = bytes_of(word)[i % sizeof word];
        first = row;
      } else {
        std::memcpy(row.data(), first.data(), row.size());
      }
    });
  }

  void write_runs() {
    machine_.note_written(block_changed_by(machine_, command_), std::nullopt);
    for_each_locked_run(data_, [&](uint32_t offset, Bytes run) {
      const Block block =
          Block::of({command_.arguments[0] + offset, uint32_t(run.size())}).within(machine_.memory_size());
      painter_.write(block, Fragment::Source::kLfb,
                     [&](uint32_t /*y*/, MutableBytes row) { std::memcpy(row.data(), run.data(), row.size()); });
    });
  }

  // Each pixel takes the nearest.
  void stretch() {
    const Block from = block_of_blt(machine_, command_, true), to = block_of_blt(machine_, command_, false);
    const size_t size = std::clamp(command_.named("pixel_bytes"), 1U, 4U);
    if (from.row_bytes < size) return;
    painter_.finish();
    const Bytes own = bytes_in(Bytes(machine_.memory), from.range());
    const Buffer source(own.begin(), own.end());
    const auto nearest = [](uint64_t index, uint64_t of, uint64_t among) {
      return size_t((2 * index + 1) * among / (2 * of));
    };
    const auto fill = [&](uint32_t y, MutableBytes row) {
      const Bytes model = Bytes(source).subspan(nearest(y, to.rows, from.rows) * from.stride, from.row_bytes);
      const size_t piece = row.size() == model.size() ? row.size() : size;
      for (size_t x = 0, count = row.size() / piece; x < count; ++x)
        std::memcpy(&row[x * piece], &model[nearest(x, count, model.size() / piece) * piece], piece);
    };
    write(Fragment::Source::kLfb, fill, machine_.doubt.touches(from.range()));
    note_copy(from, to);
  }

  void fill() {
    painter_.draw(Figure::box(area_, default_values(machine_), start(Style::kFlat).clip), Fragment::Source::kLfb);
  }

  void copy() {
    const Pipeline& pipeline = start(Style::kCopy);
    const bool is_plain = !pipeline.can_reject() && pipeline.stores_as_it_is();
    const Block to = pipeline.target.block(area_ & pipeline.clip);
    const Source source = source_of_blit(machine_, command_);
    const Pixel from{int(command_.named("src_x") & UINT16_MAX), int(command_.named("src_y") & UINT16_MAX)};
    if (overlap(source.range(), pipeline.target.block(pipeline.clip).range())) {
      draw_texels(pipeline, source, [&](Pixel at) {
        return source.texel({source.axes[0].wrap(from.x + at.x), source.axes[1].wrap(from.y + at.y)});
      });
    } else {
      painter_.draw_from(source, Figure::copy(area_, {area_.left - from.x, area_.top - from.y}, {}, pipeline.clip));
    }
    const bool keeps_pixels = source.format == Format::k565 && !machine_.registers.is_on(Function::VL_SetSrcBGR) &&
                              pipeline.target.format == Format::k565 &&
                              !machine_.registers.is_on(Function::VL_SetDstBGR);
    if (is_plain && keeps_pixels && from == Pixel() && area_.left == 0 && area_.top == 0)
      note_copy({source.base, source.stride, to.row_bytes, to.rows}, to);
  }

  // The pixels are of the destination's format, if they are of its size.
  void copy_from_host() {
    const Pipeline& pipeline = start(Style::kCopy);
    const uint32_t size = command_.named("pixel_bytes"), stride = 4 * (command_.named("words") & UINT16_MAX);
    if (size != pipeline.target.pixel_bytes()) return;
    Source source = pipeline.source;
    source.format = pipeline.target.format;
    source.facts = facts_of(source.format);
    source.channels = pipeline.channels;
    source.converts_yuv = false;
    draw_texels(pipeline, source, [&](Pixel at) { return load_pixel(&data_[at.y * stride + at.x * size], size); });
  }

  // The texture's first row is a palette.
  void look_up() {
    const Pipeline& pipeline = start(Style::kWhole);
    const Source source = source_of_blit(machine_, command_);
    const auto stride = size_t(round_up(area_.width(), 4));
    draw_texels(pipeline, source, [&](Pixel at) { return source.texel({int(data_[at.y * stride + at.x]), 0}); });
  }

  void warp() {
    const Pipeline& pipeline = start(Style::kWhole);
    const Source source = source_of_blit(machine_, command_);
    draw_texels(pipeline, source, [&](Pixel at) {
      const auto given =
          load<std::array<uint32_t, 2>>(&data_[8 * (size_t(at.y) * size_t(area_.width()) + size_t(at.x))]);
      const auto texels = [&](uint32_t fixed, Function multiplier) {
        return float(int32_t(fixed)) / 65536 * machine_.registers.real(multiplier);
      };
      return sample(source, texels(given[0] + command_.named("u"), Function::VL_SetUMultiplier),
                    texels(given[1] + command_.named("v"), Function::VL_SetVMultiplier))
          .texel;
    });
  }

 private:
  const Pipeline& start(Style style) { return painter_.start(command_, style); }

  void write(Fragment::Source kind, const Painter::RowFiller& fill, bool is_in_doubt = false) {
    const Block block = block_changed_by(machine_, command_);
    machine_.note_written(block, Format::k565);
    painter_.write(block, kind, fill, is_in_doubt);
  }

  // `texel_of` takes a pixel that counts from the top left of the command's area.
  template <class TexelOf>
  void draw_texels(const Pipeline& pipeline, const Source& kind, TexelOf texel_of) {
    const Rect shown = area_ & pipeline.clip;
    if (shown.empty() || !painter_.wants_figures()) return;
    painter_.finish();
    std::vector<uint32_t> texels;
    texels.reserve(size_t(shown.width()) * size_t(shown.height()) + 1);
    for (int y = shown.top; y < shown.bottom; ++y) {
      for (int x = shown.left; x < shown.right; ++x) texels.push_back(texel_of({x - area_.left, y - area_.top}));
    }
    texels.push_back(0);
    painter_.draw_from(kind.over(texels, shown.width()),
                       Figure::copy(shown, {shown.left, shown.top}, default_values(machine_), shown));
  }

  void note_copy(const Block& from, const Block& to) {
    const std::optional<Plane> page = machine_.page_around(from.base);
    if (page && page->block() == from && to == machine_.front().block()) machine_.display.copied_base = from.base;
  }

  Machine& machine_;
  Painter& painter_;
  const Call& command_;
  Bytes data_;
  Rect area_ = area_of(command_);
};

}  // namespace

void run_blit(Machine& machine, Painter& painter, const Call& command) {
  Blits blits(machine, painter, command);
  switch (function_of(command)) {
    case Function::VL_MemWrite: return blits.write_rows(0);
    case Function::VL_MemWriteRect:
    case Function::VL_LoadBuffer: return blits.write_rows(round_up<size_t>(command.named("byte_width"), 4));
    case Function::VL_MemFillRect: return blits.fill_rows();
    case Function::lockedWrite: return blits.write_runs();
    case Function::VL_Bitfill: return blits.fill();
    case Function::VL_Bitblt: return blits.copy();
    case Function::VL_BitbltMem: return blits.copy_from_host();
    case Function::VL_Lookup: return blits.look_up();
    case Function::VL_Warp: return blits.warp();
    default: return blits.stretch();
  }
}

}  // namespace glidetrace::redline
