#include "backend/glide/recreate_texels.h"

#include "backend/glide/memory_map.h"

namespace glidetrace {
namespace {

struct RowRange {
  TextureSource texture;
  uint32_t first = 0;
  uint32_t count = 0;
};

// The whole rows that are left of each level, oldest level first. Takes their bytes out of `contents`.
std::vector<RowRange> take_whole_rows(TextureContents& contents) {
  std::vector<RowRange> rows;
  std::vector<ByteRange> taken;
  for (const auto& [key, level] : contents.levels()) {
    const uint32_t row_bytes = level.texture.shape.row_bytes(level.texture.shape.small);
    for (const ByteRange part : contents.intact_parts(key)) {
      const uint32_t first = round_up(part.address - level.place.address, row_bytes) / row_bytes;
      const uint32_t end = (part.end() - level.place.address) / row_bytes;
      if (first >= end) continue;
      rows.push_back({level.texture, first, end - first});
      taken.push_back({level.place.address + first * row_bytes, (end - first) * row_bytes});
    }
  }
  for (const ByteRange range : taken) contents.forget(range);
  return rows;
}

// Rows of kShapeOfLooseBytes that cover all of `contents`.
std::vector<RowRange> loose_rows(const TextureContents& contents) {
  const uint32_t row_bytes = kShapeOfLooseBytes.row_bytes(kShapeOfLooseBytes.small);
  const uint32_t height = kShapeOfLooseBytes.height(kShapeOfLooseBytes.small);
  std::vector<RowRange> rows;
  uint32_t covered_to = 0;
  for (const TextureContents::Piece& piece : contents.pieces()) {
    uint32_t address = std::max(piece.place.address / row_bytes * row_bytes, covered_to);
    for (; address < piece.place.end(); covered_to = address += row_bytes) {
      // Each stays within one aligned texture, which no limit of a driver's can then refuse.
      const uint32_t row = address / row_bytes % height;
      if (rows.empty() || address != covered_to || row == 0)
        rows.push_back({{address - row * row_bytes, LevelMask::kBoth, kShapeOfLooseBytes}, row});
      ++rows.back().count;
    }
  }
  return rows;
}

}  // namespace

void recreate_texels(const Machine& machine, int tmu, TextureContents contents, const CallSink& sink) {
  const auto download = [&](const RowRange& rows, Listing listing) {
    const TextureSource& texture = rows.texture;
    const int level = texture.shape.small;
    const uint32_t row_bytes = texture.shape.row_bytes(level);
    Buffer texels(size_t{rows.count} * row_bytes);
    machine.tmus[tmu].memory.read(texture.level_address(level, machine.board.packing) + rows.first * row_bytes, texels);
    const int owner = owner_of(machine, tmu, texture.address);
    const uint32_t address = texture.address - texture_origin(machine, machine.state, owner);
    const auto [lod, large, aspect, format] = texture.shape.to_api(machine.api);
    if (listing == Listing::kAsLevel && rows.count == texture.shape.rows(level)) {
      sink(make_call(machine.api, Function::grTexDownloadMipMapLevel,
                     {owner, address, lod, large, aspect, format, texture.levels}, texels));
    } else {
      sink(make_call(
          machine.api, Function::grTexDownloadMipMapLevelPartial,
          {owner, address, lod, large, aspect, format, texture.levels, rows.first, rows.first + rows.count - 1},
          texels));
    }
  };
  // Levels go last, in the order and the shapes in which the title downloaded them, since wrappers know them by those.
  const std::vector<RowRange> level_rows = take_whole_rows(contents);
  for (const RowRange& rows : loose_rows(contents)) download(rows, Listing::kNone);
  for (const RowRange& rows : level_rows) download(rows, Listing::kAsLevel);
}

}  // namespace glidetrace
