#include "tests/raster/random_scene.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "backend/glide/state/vertex_layout.h"
#include "backend/voodoo/raster/fast/draw_state.h"
#include "format/glide/structs.h"

namespace glidetrace {
namespace {

constexpr uint32_t kResolution320x240 = 1;
constexpr float kWidth = 320, kHeight = 240;
constexpr FieldSet kFields = FieldSet(FieldSet::kAll).without({Field::kW, Field::kPackedArgb});

}  // namespace

RandomScene::RandomScene(uint32_t seed, Generation generation) : random_(seed) {
  if (generation == Generation::kLater) {
    constexpr std::array kFormats{5, 4, 5, 3, 8, 5, 9, 7};
    board_ = Board::with(Chip::kVoodoo5);
    board_.subtracts_dither = one_in(2);
    format_ = static_cast<ScreenFormat>(kFormats[seed % kFormats.size()]);
    return;
  }
  board_.chip = one_in(4) ? Chip::kVoodoo1 : Chip::kVoodoo2;
  board_.tmu_count = 1 + static_cast<int>(below(kMaxTmus));
}

Buffer RandomScene::noise(size_t size) {
  Buffer bytes(size);
  for (std::byte& byte : bytes) byte = static_cast<std::byte>(bits());
  return bytes;
}

void RandomScene::send(Function function, std::initializer_list<Word> arguments, Bytes data) {
  sink_(make_call(Api::kGlide3, function, arguments, data));
}

void RandomScene::open(Sink sink) {
  sink_ = std::move(sink);
  send(Function::grGlideInit, {});
  send(Function::grSstSelect, {0});
  if (board_.has_one_pool()) {
    send(Function::grSstWinOpenExt, {0, kResolution320x240, 0, ColorFormat::kArgb, below(2), format_, 2, 1});
  } else {
    send(Function::grSstWinOpen, {0, kResolution320x240, 0, ColorFormat::kArgb, below(2), 2, 1});
  }
  for (const ParameterFields& each : kVertexParameters) {
    if (kFields.has(each.first)) send(Function::grVertexLayout, {each.parameter, 4 * kFields.slot(each.first), 1});
  }
  send(Function::grEnable, {Capability::kMipmapDither});
  for (const TableType type : {TableType::kNcc0, TableType::kNcc1})
    send(Function::grTexDownloadTable, {type}, noise(sizeof(GuNccTable)));
  for (int tmu = 0; tmu < board_.tmu_count; ++tmu) load_texture(static_cast<uint32_t>(tmu));
}

// Half the time it is one of the combines that have kernels of their own.
void RandomScene::change_combine(Function function) {
  if (one_in(2)) {
    send(function, {any_of({1, 3, 3, 3}), any_of({1, 1, 8}), below(2), any_of({0, 1, 1, 1, 2}), false});
  } else {
    send(function, {any_of({0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 16}), any_of({0, 1, 2, 3, 4, 5, 8, 9, 10, 11, 12}),
                    below(function == Function::grAlphaCombine ? 3 : 2), below(3), one_in(5)});
  }
}

void RandomScene::change_tests() {
  switch (below(8)) {
    case 0: return send(Function::grDepthBufferMode, {any_of({0, 1, 1, 2, 2, 3, 4})});
    case 1: return send(Function::grDepthBufferFunction, {one_in(2) ? below(8) : any_of({1, 4, 5, 7})});
    case 2: return send(Function::grDepthMask, {!one_in(4)});
    case 3: return send(Function::grDepthBiasLevel, {one_in(2) ? 0 : bits() & 0xFFFF});
    case 4:
      send(Function::grAlphaTestReferenceValue, {below(256)});
      return send(Function::grAlphaTestFunction, {one_in(3) ? below(8) : 7});
    case 5:
      send(Function::grChromaRangeExt, {bits() & 0x7F7F7F, bits() | 0x808080, 0});
      send(Function::grChromaRangeModeExt, {below(2)});
      return send(Function::grChromakeyMode, {one_in(3)});
    case 6: send(Function::grStipplePattern, {bits()}); return send(Function::grStippleMode, {one_in(4)});
    default:
      if (one_in(2)) return send(Function::grClipWindow, {0, 0, 320, 240});
      return send(Function::grClipWindow, {below(100), below(80), 200 + below(121), 150 + below(91)});
  }
}

void RandomScene::change_output() {
  const auto factor = [&] { return any_of({0, 1, 2, 3, 4, 5, 6, 7, 15}); };
  switch (below(9)) {
    case 0: return send(Function::grAlphaBlendFunction, {factor(), factor(), any_of({0, 4}), any_of({0, 4})});
    case 1: {
      const Blend usual = kUsualBlends[below(one_in(2) ? 2 : kUsualBlends.size())];
      const Blend alpha = one_in(2) ? usual : Blend();
      return send(Function::grAlphaBlendFunction, {usual.source, usual.destination, alpha.source, alpha.destination});
    }
    case 2: return send(Function::grFogMode, {below(5) | any_of({0, 0, 0, kFogMult2, kFogAdd2})});
    case 3: send(Function::grFogColorValue, {bits()}); return send(Function::grFogTable, {}, noise(kFogTableSize));
    case 4: return send(Function::grDitherMode, {below(3)});
    case 5: return send(Function::grColorMask, {!one_in(6), one_in(3)});
    case 6: return send(Function::grConstantColorValue, {bits()});
    case 7: return send(Function::grAlphaControlsITRGBLighting, {one_in(4)});
    default: return send(Function::grSstOrigin, {below(2)});
  }
}

void RandomScene::change_tmu(uint32_t tmu) {
  const auto function = [&] { return any_of({0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 16}); };
  const auto factor = [&] { return any_of({0, 1, 2, 3, 4, 5, 8, 9, 10, 11, 12, 13}); };
  const uint32_t filter = below(2);
  switch (below(9)) {
    case 0:
      return send(Function::grTexCombine, {tmu, function(), factor(), function(), factor(), one_in(5), one_in(5)});
    case 1: return send(Function::grTexCombine, {tmu, any_of({1, 3}), 1, any_of({1, 3}), 1, false, false});
    case 2: return send(Function::grTexFilterMode, {tmu, filter, one_in(4) ? 1 - filter : filter});
    case 3: return send(Function::grTexClampMode, {tmu, any_of({0, 0, 1, 1, 2}), any_of({0, 0, 1, 1, 2})});
    case 4: return send(Function::grTexMipMapMode, {tmu, any_of({0, 1, 1, 1, 2}), one_in(5)});
    case 5: return send(Function::grTexLodBiasValue, {tmu, one_in(4) ? between(-8, 7.7F) : between(-1.5F, 1.5F)});
    case 6: return send(Function::grTexDetailControl, {tmu, int(below(63)) - 31, below(8), between(0, 1)});
    case 7:
      send(Function::grTexChromaRangeExt, {tmu, bits() & 0x7F7F7F, bits() | 0x808080, 0});
      return send(Function::grTexChromaModeExt, {tmu, one_in(4)});
    default: return load_texture(tmu);
  }
}

// Two TMUs with one texture's coordinates, as for trilinear filtering, or nearly.
void RandomScene::pair_tmus() {
  for (const ParameterFields& each : kVertexParameters) {
    if (kFields.has(each.first) && each.first > Field::kT0)
      send(Function::grVertexLayout, {each.parameter, 4 * kFields.slot(each.first), one_in(4)});
  }
  const TextureShape shape{static_cast<uint8_t>(below(5)), 8, static_cast<int8_t>(int(below(7)) - 3),
                           TexFormat::kArgb4444};
  const auto [small, large, aspect, format] = shape.to_api(Api::kGlide3);
  const uint32_t odd = below(2), blend = one_in(4) ? 5 : 13;
  const bool blends = !one_in(4);
  for (const uint32_t tmu : {0, 1}) {
    const LevelMask levels = !blends ? LevelMask::kBoth : tmu == odd ? LevelMask::kOdd : LevelMask::kEven;
    const uint32_t address = 0x80000 + tmu * 0x40000;
    send(Function::grTexDownloadMipMap, {tmu, address, levels, small, large, aspect, format},
         noise(shape.host_bytes(levels)));
    send(Function::grTexSource, {tmu, address, levels, small, large, aspect, format});
    send(Function::grTexMipMapMode, {tmu, 1, blends});
    send(Function::grTexChromaModeExt, {tmu, false});
    if (!one_in(4)) send(Function::grTexLodBiasValue, {tmu, 0.5F});
    if (!one_in(4)) send(Function::grTexFilterMode, {tmu, 1, 1});
  }
  send(Function::grTexCombine, {1, 1, 0, 1, 0, false, false});
  one_in(5) ? send(Function::grTexCombine, {0, 3, 8, 3, 8, false, false})
            : send(Function::grTexCombine, {0, 7, blend, 7, blend, false, false});
  for (const Function unit : {Function::grColorCombine, Function::grAlphaCombine}) send(unit, {3, 1, 0, 1, false});
}

void RandomScene::change_formula(Function function, std::optional<uint32_t> tmu) {
  const auto source = [&] {
    return tmu ? any_of({0, 4, 7, 8, 9, 10, 11, 11, 11, 12, 13, 14, 16, 17})
               : any_of({0, 1, 2, 3, 4, 5, 6, 8, 9, 15, 15, 15});
  };
  Call call = make_call(Api::kGlide3, function,
                        {source(), below(5), source(), below(5), source(), below(2), source(), one_in(4),
                         any_of({0, 0, 1, 2}), one_in(5)});
  if (tmu) {
    std::shift_right(call.arguments.begin(), call.arguments.end(), 1);
    call.arguments[0] = *tmu;
  }
  sink_(call);
}

void RandomScene::change_extension() {
  using enum Function;
  const uint32_t tmu = below(2);
  const auto factor = [&] { return any_of({0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 15}); };
  const uint32_t lod = 5 + below(5);
  switch (below(12)) {
    case 0: change_formula(grColorCombineExt, {}); return change_formula(grAlphaCombineExt, {});
    case 1: return change_formula(grTexColorCombineExt, tmu);
    case 2: send(grConstantColorValueExt, {tmu, bits()}); return change_formula(grTexAlphaCombineExt, tmu);
    case 3: return send(one_in(3) ? grDisable : grEnable, {Capability::kStencil});
    case 4:
      send(grStencilFuncExt,
           {one_in(2) ? 7 : 1 + below(7), any_of({0, 1, 255, below(256)}), one_in(2) ? 255 : below(256)});
      send(grStencilMaskExt, {one_in(2) ? 255 : below(256)});
      return send(grStencilOpExt, {below(8), below(8), below(8)});
    case 5: return send(grColorMaskExt, {!one_in(5), !one_in(5), !one_in(5), !one_in(3)});
    case 6:
      return one_in(3) ? send(grAlphaBlendFunctionExt, {1, 5, 0, 1, 5, 0})
                       : send(grAlphaBlendFunctionExt, {factor(), factor(), below(3), factor(), factor(), below(3)});
    case 7: send(grTBufferWriteMaskExt, {one_in(2) ? 255 : bits()}); return send(grStippleMode, {any_of({0, 0, 0, 2})});
    case 8: return send(grBufferClearExt, {bits(), below(256), bits(), below(256)});
    case 9:
      send(one_in(3) ? grTextureAuxBufferExt : grTextureBufferExt,
           {0, 0x40000 + 16 * below(0x2000), lod, lod, int(below(3)) - 1, TexFormat::kRgb565, LevelMask::kBoth});
      send(grAuxBufferExt, {one_in(4) ? BufferName::kTextureAux : BufferName::kAux});
      return send(grRenderBuffer, {one_in(2) ? BufferName::kTexture : BufferName::kBack});
    case 10: return send(one_in(2) ? grDisable : grEnable, {Capability::kTextureUma});
    default: send(grAuxBufferExt, {BufferName::kAux}); return send(grRenderBuffer, {BufferName::kBack});
  }
}

// Textures overlap, so a download or a palette often changes one that is in the cache.
void RandomScene::load_texture(uint32_t tmu) {
  const auto large = static_cast<uint8_t>(below(6));
  TextureShape shape{large, static_cast<uint8_t>(one_in(2) ? 8 : large + below(3)),
                     static_cast<int8_t>(int(below(7)) - 3),
                     static_cast<TexFormat>(any_of({0, 1, 2, 3, 4, 5, 8, 9, 10, 11, 12, 13, 14}))};
  if (board_.has_one_pool() && one_in(2)) shape.format = static_cast<TexFormat>(uint32_t(TexFormat::kFxt1) + below(10));
  if (board_.has_one_pool() && one_in(5))
    shape = {uint8_t(1 + below(3)), uint8_t(one_in(2) ? kLargeTop : 3), int8_t(one_in(2) ? 3 : -3), shape.format,
             kLargeTop};
  const auto levels = one_in(6) ? static_cast<LevelMask>(1 + below(2)) : LevelMask::kBoth;
  const uint32_t address = 0x40000 + 8 * below(0x2000);
  const auto [small, big, aspect, format] = shape.to_api(Api::kGlide3);
  send(Function::grTexDownloadMipMap, {tmu, address, levels, small, big, aspect, format},
       noise(shape.host_bytes(levels)));
  if (!one_in(4)) send(Function::grTexSource, {tmu, address, levels, small, big, aspect, format});
  send(Function::grTexDownloadTable, {one_in(4) ? TableType::kPalette6666 : TableType::kPalette},
       noise(4 * kPaletteSize));
  send(Function::grTexNCCTable, {below(2)});
}

void RandomScene::draw_triangles(uint32_t count, float size) {
  constexpr std::array kWild{0.0F,
                             -1.0F,
                             1e-30F,
                             1e9F,
                             -1e20F,
                             std::numeric_limits<float>::infinity(),
                             std::numeric_limits<float>::quiet_NaN()};
  const bool wild = one_in(8);
  std::vector<float> words;
  for (uint32_t triangle = 0; triangle < count; ++triangle) {
    const float x = between(0, kWidth);
    const float y = between(0, kHeight);
    const float nearness = std::exp2(between(-16, 0));
    const float texels = size * std::exp2(between(-3, 8));
    const bool is_sprite = one_in(4), is_flat = one_in(4), is_grey = one_in(4);
    const auto shade = static_cast<float>(any_of({255, 255, below(256)}));
    for (int corner = 0; corner < 3; ++corner) {
      const float q = is_sprite ? nearness : nearness * between(0.3F, 1);
      kFields.for_each([&](Field field) {
        const bool is_q = field == Field::kQ || field == Field::kFog || field == Field::kQ0 || field == Field::kQ1 ||
                          field == Field::kQ2;
        float value = is_q ? q : field >= Field::kS0 ? between(-texels, texels) * q : between(-2, 257);
        if (is_flat && field >= Field::kR && field <= Field::kA) value = one_in(12) ? 100 : shade;
        if (is_grey && (field == Field::kG || field == Field::kB)) value = words.back();
        if (field == Field::kZ) value = between(-2, 65537) * (int(format_) % 3 == 2 ? 256 : 1);
        if (field <= Field::kY) value = (field == Field::kX ? x : y) + between(-size, size);
        words.push_back(wild && one_in(25) ? kWild[below(kWild.size())] : value);
      });
    }
  }
  Call call = make_call(Api::kGlide3, Function::grDrawVertexArray, {Primitive::kTriangles, 3 * count});
  call.vertices = {kFields, 3 * count, std::as_bytes(std::span(words))};
  sink_(call);
}

void RandomScene::step() {
  for (uint32_t changes = 1 + below(6); changes > 0; --changes) {
    switch (below(8)) {
      case 0: change_combine(Function::grColorCombine); break;
      case 1: change_combine(Function::grAlphaCombine); break;
      case 2: change_tests(); break;
      case 3:
      case 4: change_output(); break;
      default: change_tmu(below(static_cast<uint32_t>(board_.tmu_count)));
    }
  }
  if (board_.tmu_count > 1 && one_in(8)) pair_tmus();
  for (uint32_t changes = board_.has_one_pool() ? below(3) : 0; changes > 0; --changes) change_extension();
  if (one_in(20)) send(Function::grBufferClear, {bits(), below(256), bits() & 0xFFFF});
  if (one_in(30)) send(Function::grBufferSwap, {0});
  if (one_in(40)) return draw_triangles(5000, 2);  // more than a batch
  if (one_in(10)) return draw_triangles(1, 300);
  draw_triangles(1 + below(12), between(2, 50));
}

}  // namespace glidetrace
