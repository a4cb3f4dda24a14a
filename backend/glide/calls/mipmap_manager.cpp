#include "backend/glide/calls/mipmap_manager.h"

#include "backend/glide/calls/downloads.h"
#include "backend/glide/derive_pipeline.h"
#include "backend/glide/memory_map.h"

namespace glidetrace {
namespace {

constexpr size_t kMaxMipmaps = 1024;
constexpr size_t kMaxRecordedMipmaps = 65536;  // Other drivers hand out more.
constexpr uint32_t kUnchanged = 0xFFFFFFFF;

Mipmap* find_mipmap(const Context& context, std::string_view caller, uint32_t id) {
  const auto found = context.machine.manager.mipmaps.find(id);
  if (found != context.machine.manager.mipmaps.end()) return &found->second;
  if (id != kNoMipmap) context.diagnostics.warn("{} names a mipmap that was not allocated, so it is ignored", caller);
  return nullptr;
}

// guTexAllocateMemory and guTexChangeAttributes share these. Returns false if they describe no texture.
bool take_attributes(const Call& call, Mipmap& mipmap) {
  const auto take = [&]<class T>(std::string_view name, T& field) {
    if (call.named(name) != kUnchanged) field = static_cast<T>(call.named(name));
  };
  std::array<uint32_t, 4> info = mipmap.texture.shape.to_api(Api::kGlide2);
  take("small_lod", info[0]);
  take("large_lod", info[1]);
  take("aspect", info[2]);
  take("format", info[3]);
  const std::optional<TextureShape> shape = TextureShape::from_api(Api::kGlide2, info);
  if (!shape) return false;
  mipmap.texture.shape = *shape;
  take("width", mipmap.width);
  take("height", mipmap.height);
  take("mipmap_mode", mipmap.mode);
  take("minify", mipmap.minify);
  take("magnify", mipmap.magnify);
  take("clamp_s", mipmap.clamp_s);
  take("clamp_t", mipmap.clamp_t);
  for (ClampMode* mode : {&mipmap.clamp_s, &mipmap.clamp_t}) {
    if (*mode != ClampMode::kClamp) *mode = ClampMode::kWrap;
  }
  return true;
}

uint32_t allocate(const Context& context, const Call& call) {
  MipmapManager& manager = context.machine.manager;
  const std::optional<int> tmu = Arguments(context, call).tmu();
  const std::optional<LevelMask> levels = level_mask(call.named("levels"));
  Mipmap mipmap{.lod_bias = std::bit_cast<float>(call.named("lod_bias")), .lod_blend = call.named("lod_blend") != 0};
  if (!tmu || !levels || !take_attributes(call, mipmap)) {
    context.diagnostics.warn("guTexAllocateMemory describes no texture that this board has, so it fails");
    return kNoMipmap;
  }
  const uint32_t size = mipmap.texture.shape.memory_required(*levels, context.machine.board.packing);
  uint32_t address = manager.first_free[*tmu];
  if (!context.machine.board.has_one_pool() && address < kBankSize && address + size > kBankSize) address = kBankSize;

  // A trace goes by the ids that its driver gave.
  const bool has_room = address + size <= texture_bytes(context.machine) && manager.mipmaps.size() < kMaxMipmaps;
  const uint32_t id = call.answer ? call.answer->result : has_room ? uint32_t(manager.mipmaps.size()) : kNoMipmap;
  if (id == kNoMipmap || manager.mipmaps.size() >= kMaxRecordedMipmaps) return kNoMipmap;
  manager.first_free[*tmu] = address + size;
  mipmap.tmu = *tmu;
  mipmap.texture.address = address;
  mipmap.texture.levels = *levels;
  mipmap.allocated = mipmap.texture;
  manager.mipmaps[id] = mipmap;
  return id;
}

bool change_attributes(const Call& call, Mipmap& mipmap, TexturePacking packing) {
  if (!take_attributes(call, mipmap)) return false;
  TextureSource& texture = mipmap.texture;
  texture.address = mipmap.allocated.base(packing) + texture.offset(texture.shape.large, packing);
  return true;
}

void download(const Context& context, const Call& call, Mipmap& mipmap) {
  const MipmapFacts facts{mipmap.texture.shape, mipmap.texture.levels};
  const bool whole = function_of(call) == Function::guTexDownloadMipMap;
  const uint64_t size =
      extent_of(Api::kGlide2, call, whole ? Type::kMipmapTexels : Type::kMipmapCursor, {facts}).size();
  if (size == 0 || !has_size(context, call, call.data[0], size)) return;
  if (whole) {
    if (call.data[1].size() == sizeof(GuNccTable)) mipmap.ncc = load<GuNccTable>(call.data[1].data());
    download_mipmap(context, mipmap.tmu, mipmap.texture, call.data[0]);
    return;
  }
  TextureSource part = mipmap.texture;
  part.shape.small = static_cast<uint8_t>(call.named("lod"));
  if (part.shape.valid()) download_rows(context, mipmap.tmu, part, 0, call.data[0]);
}

}  // namespace

uint32_t run_mipmap_manager_call(const Context& context, const Call& call) {
  if (function_of(call) == Function::guTexAllocateMemory) return allocate(context, call);
  if (function_of(call) == Function::guTexMemReset) {
    context.machine.manager = {};
    for (TmuState& tmu : context.machine.state.tmus) tmu.mipmap_id = kNoMipmap;
    return 0;
  }
  Mipmap* mipmap = find_mipmap(context, call.signature->name, call.named("id"));
  if (mipmap == nullptr) return 0;
  if (function_of(call) == Function::guTexChangeAttributes)
    return change_attributes(call, *mipmap, context.machine.board.packing) ? 1 : 0;
  download(context, call, *mipmap);
  return 0;
}

void select_mipmap(const Context& context, uint32_t id) {
  const Mipmap* mipmap = find_mipmap(context, "guTexSource", id);
  if (mipmap == nullptr) return;
  TmuState& state = context.machine.state.tmus[mipmap->tmu];
  state.mipmap_id = id;
  state.source = mipmap->texture;
  state.grTexMultibase = {false};
  state.grTexMipMapMode = {mipmap->mode, mipmap->lod_blend};
  state.grTexLodBiasValue = {mipmap->lod_bias};
  state.grTexFilterMode = {mipmap->minify, mipmap->magnify};
  state.grTexClampMode = {mipmap->clamp_s, mipmap->clamp_t};
  if (uses_ncc(state.source.shape.format)) {
    // The TMU's two tables take turns.
    const Tmu& tmu = context.machine.tmus[mipmap->tmu];
    const auto selected = [&] { return state.second_ncc ? size_t{1} : size_t{0}; };
    const auto is_loaded = [&] { return tmu.has_ncc[selected()] && tmu.ncc[selected()].packed == mipmap->ncc.packed; };
    if (!is_loaded()) state.second_ncc = !state.second_ncc;
    if (!is_loaded()) {
      for (Tmu& each : tmus_sharing_tables(context.machine, mipmap->tmu)) each.load_ncc(selected(), mipmap->ncc);
    }
  }
  context.renderer.invalidate();
}

bool describe_mipmap(const Machine& machine, uint32_t id, Buffer& output) {
  const auto found = machine.manager.mipmaps.find(id);
  if (found == machine.manager.mipmaps.end()) return false;
  const Mipmap& mipmap = found->second;
  const auto [small_lod, large_lod, aspect, format] = mipmap.texture.shape.to_api(Api::kGlide2);
  append_value(output,
               GrMipMapInfo::Head{.valid = 1, .width = mipmap.width, .height = mipmap.height, .aspect = aspect});
  append_value(output, GrMipMapInfo::Tail{.format = format,
                                          .mipmap_mode = uint32_t(mipmap.mode),
                                          .magnify = uint32_t(mipmap.magnify),
                                          .minify = uint32_t(mipmap.minify),
                                          .clamp_s = uint32_t(mipmap.clamp_s),
                                          .clamp_t = uint32_t(mipmap.clamp_t),
                                          .lod_bias = uint32_t(lod_bias_register(mipmap.lod_bias)),
                                          .small_lod = small_lod,
                                          .large_lod = large_lod,
                                          .tmu = uint32_t(mipmap.tmu),
                                          .levels = uint32_t(mipmap.texture.levels),
                                          .base_address = mipmap.allocated.base(machine.board.packing),
                                          .lod_blend = mipmap.lod_blend ? 1U : 0U,
                                          .ncc = mipmap.ncc});
  return true;
}

SizeFacts size_facts(const Machine& machine, const Call& call) {
  return {call.signature->argument("id") ? mipmap_facts(machine, call.named("id")) : std::nullopt,
          machine.buffers.format().pixel_size()};
}

std::optional<MipmapFacts> mipmap_facts(const Machine& machine, uint32_t id) {
  const auto found = machine.manager.mipmaps.find(id);
  if (found == machine.manager.mipmaps.end()) return std::nullopt;
  return MipmapFacts{found->second.texture.shape, found->second.texture.levels};
}

}  // namespace glidetrace
