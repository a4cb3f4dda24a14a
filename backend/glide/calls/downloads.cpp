#include "backend/glide/calls/downloads.h"

#include "backend/glide/calls/mipmap_manager.h"
#include "backend/glide/calls/rle.h"
#include "backend/glide/memory_map.h"
#include "format/glide/extents.h"

namespace glidetrace {
namespace {

void check_placement(const Context& context, uint32_t address, uint32_t size) {
  const uint32_t memory = texture_bytes(context.machine);
  if (uint64_t{address} + size > memory) {
    context.diagnostics.warn("a texture download goes beyond the TMU's {} and wraps around", byte_size(memory));
  }
  // Only a board of two banks has this limit.
  if (!context.machine.board.has_one_pool() && memory == 2 * kBankSize && address < kBankSize &&
      address + size > kBankSize) {
    context.diagnostics.report({"a texture download crosses the 2 MB boundary", true});
  }
}

// The rest of the row stays as memory has it.
bool download_part_of_row(const Context& context, const Call& call, int tmu, const TextureSource& texture) {
  const Machine& machine = context.machine;
  const int level = texture.shape.small;
  const Bytes given = call.data[0];
  const uint64_t bits = texel_bits(texture.shape.format);
  const uint64_t first = call.named("first_column") * bits / 8;
  const uint64_t end = std::min<uint64_t>(((uint64_t{call.named("last_column")} + 1) * bits + 7) / 8, given.size());
  if (first >= end) return false;
  context.renderer.settle_canvases();
  Buffer row(given.size());
  const uint32_t start =
      texture_origin(machine, machine.state, tmu) + texture.level_address(level, machine.board.packing);
  machine.tmus[bank_of(machine.board, tmu)].memory.read(start + call.named("row") * texture.shape.row_bytes(level),
                                                        row);
  std::ranges::copy(given.first(size_t(end)).subspan(size_t(first)), &row[size_t(first)]);
  download_rows(context, tmu, texture, call.named("row"), row);
  return true;
}

bool download_level(const Context& context, const Call& call, int tmu) {
  const Api api = context.machine.api;
  const std::optional<LevelDownload> level = level_download(api, call);
  if (!level) {
    context.diagnostics.warn("{} names no rows of a texture that a Voodoo has, so it is ignored", call.signature->name);
    return false;
  }
  if (!context.accepts(level->shape)) return false;
  const TextureSource texture{call.named("address"), level->levels, level->shape};
  if (!holds_level(level->levels, level->shape.small)) return true;
  if (function_of(call) == Function::ConvertAndDownloadRle) {
    const std::optional<Buffer> rows = expand_rle_bitmap(call, level->shape);
    if (rows) download_rows(context, tmu, texture, 0, *rows);
    if (!rows)
      context.diagnostics.warn("ConvertAndDownloadRle needs a whole bitmap and a 16-bit format, so it is ignored");
    return rows.has_value();
  }
  if (!has_size(context, call, call.data[0], extent_of(api, call, Type::kRowTexels).size())) return false;
  if (function_of(call) == Function::grTexDownloadMipMapLevelPartialRowExt)
    return download_part_of_row(context, call, tmu, texture);
  const bool is_loose = call.synthetic && function_of(call) == Function::grTexDownloadMipMapLevelPartial &&
                        level->shape == kShapeOfLooseBytes;
  download_rows(context, tmu, texture, level->first_row, call.data[0], is_loose ? Listing::kNone : Listing::kAsLevel);
  return true;
}

void download_table(const Context& context, const Call& call, std::span<Tmu> tmus, std::optional<TableType> type) {
  const Bytes table = call.data[0];
  if (!type || !has_size(context, call, table, extent_of(context.machine.api, call, Type::kTable).size())) return;
  for (Tmu& tmu : tmus) {
    if (*type >= TableType::kPalette) {
      tmu.load_palette(*type, palette_range(call).first, table);
    } else {
      tmu.load_ncc(static_cast<size_t>(*type), load<GuNccTable>(table.data()));
    }
  }
  context.renderer.invalidate();
}

}  // namespace

bool has_size(const Context& context, const Call& call, Bytes data, uint64_t size) {
  if (data.size() != size) {
    context.diagnostics.warn("{} lacks the data that its arguments promise, so it is ignored", call.signature->name);
  }
  return data.size() == size;
}

std::span<Tmu> tmus_sharing_tables(Machine& machine, int tmu) {
  if (machine.board.chip != Chip::kVoodoo1) return machine.tmus;
  return tmu < machine.board.tmu_count ? std::span(machine.tmus).subspan(tmu, 1) : std::span<Tmu>();
}

void download_rows(const Context& context, int tmu, TextureSource texture, uint32_t first_row, Bytes rows,
                   Listing listing) {
  const TexturePacking packing = context.machine.board.packing;
  const int level = texture.shape.small;
  if (texture.shape.stored_level(level, texture.levels, packing) != level) return;
  const uint32_t offset = first_row * texture.shape.row_bytes(level);
  const auto size = static_cast<uint32_t>(rows.size());
  check_placement(context, std::max(texture.level_address(level, packing) + offset, texture.address), size);
  texture.address += texture_origin(context.machine, context.machine.state, tmu);
  const uint32_t address = texture.level_address(level, packing) + offset;
  const int bank = bank_of(context.machine.board, tmu);
  Tmu& unit = context.machine.tmus[bank];
  if (texture.shape.level_bytes(level) > unit.memory.size()) return;
  context.renderer.settle_canvases();
  context.machine.canvases_are_listed = false;
  if (!unit.contents.note_download(texture, address - offset, {address, size}, listing)) {
    context.diagnostics.warn(
        "a TMU has reached the limit of {} levels; further ones are drawn with, but not listed or trimmed",
        TextureContents::kMaxPieces);
  }
  if (unit.memory.write(address, rows)) context.renderer.forget_texels(bank, unit.memory.wrap(address), size);
  context.renderer.invalidate();
}

void download_mipmap(const Context& context, int tmu, const TextureSource& texture, Bytes texels) {
  TextureSource part = texture;
  for (part.shape.small = texture.shape.large; part.shape.small <= texture.shape.small; ++part.shape.small) {
    const size_t size = std::min<size_t>(texture.shape.level_bytes(part.shape.small), texels.size());
    if (holds_level(texture.levels, part.shape.small)) download_rows(context, tmu, part, 0, texels.first(size));
    texels = texels.subspan(size);
  }
}

uint32_t run_texture_call(const Context& context, const Call& call) {
  if (call.signature->name.starts_with("guTex")) return run_mipmap_manager_call(context, call);
  Arguments in(context, call);
  std::vector<Tmu>& tmus = context.machine.tmus;
  if (!call.signature->argument("tmu")) {
    download_table(context, call, tmus, in.take<TableType>());
    return 0;
  }
  // The calls that set up a part of a run give each TMU the tables that it had.
  if (context.machine.api == Api::kGlide2 && call.signature->argument("type") && !call.synthetic) {
    if (const auto named = in.take<int>())
      download_table(context, call, tmus_sharing_tables(context.machine, *named), in.take<TableType>());
    return 0;
  }
  const std::optional<int> tmu = in.tmu();
  if (!tmu) return 0;
  if (call.signature->argument("type")) {
    download_table(context, call, std::span(tmus).subspan(*tmu, 1), in.take<TableType>());
    return 0;
  }
  if (function_of(call) != Function::grTexDownloadMipMap) return download_level(context, call, *tmu) ? 1 : 0;
  const std::optional<TextureSource> texture = in.texture();
  if (texture && has_size(context, call, call.data[0], texture->shape.host_bytes(texture->levels))) {
    download_mipmap(context, *tmu, *texture, call.data[0]);
  }
  return 0;
}

}  // namespace glidetrace
