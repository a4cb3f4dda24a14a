// A Glide 3 driver for any title, with the noise of an honest wrapper or with its faults. It hands its work to
// glidetrace's library. The variable QUIRKS lists what it does otherwise, and faults start with the frame FAULTS_FROM.
#include <dlfcn.h>
#include <glide.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <map>
#include <span>
#include <string>
#include <vector>

#define BENEATH(name)                                                                     \
  [] {                                                                                    \
    static const auto found = reinterpret_cast<decltype(&name)>(dlsym(RTLD_NEXT, #name)); \
    return found;                                                                         \
  }()

namespace {

std::string variable(const char* name) { return std::getenv(name) != nullptr ? std::getenv(name) : ""; }

const std::string kQuirks = variable("QUIRKS");
const int kFirstFaultyFrame = std::stoi("0" + variable("FAULTS_FROM"));

struct Texture {
  FxU32 address = 0;
  FxU32 levels = 0;
  GrTexInfo info{};
};

// What the title has asked for.
int frame = 0;
GrFogMode_t fog_mode = GR_FOG_DISABLE;
GrCmpFnc_t depth_function = GR_CMP_LESS;
std::array<GrAlphaBlendFnc_t, 4> blend{GR_BLEND_ONE, GR_BLEND_ZERO, GR_BLEND_ONE, GR_BLEND_ZERO};
std::array<Texture, 2> textures;
std::array<Texture, 2> earlier_textures;
std::map<FxU32, size_t> field_ends;
int sprites = 0;

bool has(const char* quirk) { return kQuirks.find(quirk) != std::string::npos; }
bool has_fault(const char* quirk) { return frame >= kFirstFaultyFrame && has(quirk); }

void send_fog() { BENEATH(grFogMode)(has_fault("no-fog") ? GR_FOG_DISABLE : fog_mode); }

void send_depth_function() {
  BENEATH(grDepthBufferFunction)(has_fault("no-depth-test") ? GR_CMP_ALWAYS : depth_function);
}

// It takes adding for covering, and covering for adding.
void send_blend() {
  GrAlphaBlendFnc_t destination = blend[1];
  if (has_fault("wrong-blend") && destination == GR_BLEND_ONE) destination = GR_BLEND_ONE_MINUS_SRC_ALPHA;
  if (has_fault("wrong-blend") && blend[1] == GR_BLEND_ONE_MINUS_SRC_ALPHA) destination = GR_BLEND_ONE;
  BENEATH(grAlphaBlendFunction)(blend[0], destination, blend[2], blend[3]);
}

// A fault strikes at one address in four, and at others in the next frame.
void send_texture(GrChipID_t tmu) {
  Texture texture = textures.at(tmu);
  if (texture.levels == 0) return;
  const bool is_struck = (texture.address * 0x9E3779B1U) >> 30 == static_cast<uint32_t>(frame) % 4;
  if (is_struck && has_fault("wrong-texture") && earlier_textures.at(tmu).levels != 0)
    texture = earlier_textures.at(tmu);
  if (is_struck && has_fault("missing-texture")) {
    texture.info.smallLodLog2 = texture.info.largeLodLog2 = GR_LOD_LOG2_1;
    texture.levels = GR_MIPMAPLEVELMASK_BOTH;
  }
  BENEATH(grTexSource)(tmu, texture.address, texture.levels, &texture.info);
}

void send_lod_bias(GrChipID_t tmu, float bias) {
  BENEATH(grTexLodBiasValue)(tmu, bias + (has("blurrier") ? 1.0F : has("sharper") ? -1.0F : 0.0F));
}

// Copies of some vertices, whose x and y come first.
class Corners {
 public:
  explicit Corners(std::span<const void* const> given) {
    static const float kShift = has("half-pixel") ? 0.5F : has("sixteenth") ? 0.0625F : 0;
    const size_t size = std::ranges::max_element(field_ends, {}, &decltype(field_ends)::value_type::second)->second;
    for (const void* vertex : given) {
      std::vector<float>& words = words_.emplace_back(size / sizeof(float));
      std::memcpy(words.data(), vertex, size);
      words[0] += kShift;
      words[1] += kShift;
      pointers.push_back(words.data());
    }
  }

  // One in 16 is lost of the blended things that are 4 to 24 pixels across: a quad, or two triangles.
  bool are_lost() const {
    const auto is_small = [&](size_t axis) {
      const auto [low, high] = std::ranges::minmax(words_, {}, [&](const auto& words) { return words[axis]; });
      return high[axis] - low[axis] >= 4 && high[axis] - low[axis] <= 24;
    };
    if (!has("lost-sprite") || blend[1] == GR_BLEND_ZERO || words_.size() < 3 || !is_small(0) || !is_small(1))
      return false;
    const int number = sprites / 2;
    sprites += words_.size() == 3 ? 1 : 2;
    return has_fault("lost-sprite") && number % 16 == frame % 16;
  }

  std::vector<const void*> pointers;

 private:
  std::vector<std::vector<float>> words_;
};

void draw_array(FxU32 mode, std::span<const void* const> vertices) {
  Corners corners(vertices);
  if (!corners.are_lost())
    BENEATH(grDrawVertexArray)(mode, static_cast<FxU32>(vertices.size()), corners.pointers.data());
}

}  // namespace

void grGlideInit() {
  Dl_info beneath{};
  dladdr(reinterpret_cast<const void*>(BENEATH(grGlideInit)), &beneath);
  setenv("GLIDETRACE_SERVE", beneath.dli_fname, 1);
  if (has("coarse-filter")) setenv("GLIDETRACE_BOARD", "voodoo1,tmus=2,tmu-mb=4,fb-mb=4", 1);
  if (has("32-bit")) setenv("GLIDETRACE_BOARD", "voodoo5", 1);
  BENEATH(grGlideInit)();
}

void grDitherMode(GrDitherMode_t mode) { BENEATH(grDitherMode)(has("no-dither") ? GR_DITHER_DISABLE : mode); }

GrContext_t grSstWinOpen(FxU32 window, GrScreenResolution_t resolution, GrScreenRefresh_t refresh,
                         GrColorFormat_t format, GrOriginLocation_t origin, int colors, int aux) {
  constexpr FxU32 kPixels8888 = 5;
  using OpenExt = GrContext_t (*)(FxU32, GrScreenResolution_t, GrScreenRefresh_t, GrColorFormat_t, GrOriginLocation_t,
                                  FxU32, int, int);
  const auto open_ext =
      std::bit_cast<OpenExt>(has("32-bit") ? grGetProcAddress(std::string("grSstWinOpenExt").data()) : nullptr);
  const GrContext_t context = open_ext != nullptr
                                  ? open_ext(window, resolution, refresh, format, origin, kPixels8888, colors, aux)
                                  : BENEATH(grSstWinOpen)(window, resolution, refresh, format, origin, colors, aux);
  grDitherMode(GR_DITHER_4x4);
  for (const GrChipID_t tmu : {GR_TMU0, GR_TMU1}) send_lod_bias(tmu, 0);
  return context;
}

// As wrappers do, it draws in 32 bits and gives the title the 16 that it asked for.
FxBool grLfbReadRegion(GrBuffer_t buffer, FxU32 x, FxU32 y, FxU32 width, FxU32 height, FxU32 stride, void* pixels) {
  if (!has("32-bit")) return BENEATH(grLfbReadRegion)(buffer, x, y, width, height, stride, pixels);
  std::vector<uint32_t> wide(size_t{width} * height);
  if (BENEATH(grLfbReadRegion)(buffer, x, y, width, height, 4 * width, wide.data()) == FXFALSE) return FXFALSE;
  for (size_t i = 0; i < wide.size(); ++i) {
    const uint32_t color = (wide[i] >> 8 & 0xF800) | (wide[i] >> 5 & 0x07E0) | (wide[i] >> 3 & 0x001F);
    const auto narrow = static_cast<uint16_t>(buffer == GR_BUFFER_AUXBUFFER ? wide[i] >> 8 : color);
    std::memcpy(static_cast<std::byte*>(pixels) + i / width * stride + i % width * 2, &narrow, sizeof narrow);
  }
  return FXTRUE;
}

void grBufferSwap(FxU32 interval) {
  BENEATH(grBufferSwap)(interval);
  ++frame;
  sprites = 0;
  send_fog();
  send_depth_function();
  send_blend();
  for (const GrChipID_t tmu : {GR_TMU0, GR_TMU1}) send_texture(tmu);
}

void grFogMode(GrFogMode_t mode) {
  fog_mode = mode;
  send_fog();
}

void grDepthBufferFunction(GrCmpFnc_t function) {
  depth_function = function;
  send_depth_function();
}

void grAlphaBlendFunction(GrAlphaBlendFnc_t source, GrAlphaBlendFnc_t destination, GrAlphaBlendFnc_t alpha_source,
                          GrAlphaBlendFnc_t alpha_destination) {
  blend = {source, destination, alpha_source, alpha_destination};
  send_blend();
}

void grTexSource(GrChipID_t tmu, FxU32 address, FxU32 levels, GrTexInfo* info) {
  if (address != textures.at(tmu).address) earlier_textures.at(tmu) = textures.at(tmu);
  textures.at(tmu) = {address, levels, *info};
  send_texture(tmu);
}

void grTexLodBiasValue(GrChipID_t tmu, float bias) { send_lod_bias(tmu, bias); }

void grVertexLayout(FxU32 field, FxI32 offset, FxU32 mode) {
  const bool is_pair = field == GR_PARAM_XY || (field >= GR_PARAM_ST0 && field <= GR_PARAM_ST2);
  const size_t words = field == GR_PARAM_RGB ? 3 : is_pair ? 2 : 1;
  field_ends[field] = mode == GR_PARAM_ENABLE ? static_cast<size_t>(offset) + words * sizeof(float) : 0;
  BENEATH(grVertexLayout)(field, offset, mode);
}

void grDrawTriangle(const void* a, const void* b, const void* c) {
  const Corners corners(std::array{a, b, c});
  if (!corners.are_lost()) BENEATH(grDrawTriangle)(corners.pointers[0], corners.pointers[1], corners.pointers[2]);
}

void grDrawVertexArray(FxU32 mode, FxU32 count, void* pointers) {
  draw_array(mode, {static_cast<const void* const*>(pointers), count});
}

void grDrawVertexArrayContiguous(FxU32 mode, FxU32 count, void* pointers, FxU32 stride) {
  std::vector<const void*> vertices;
  vertices.reserve(count);
  for (size_t i = 0; i < count; ++i) vertices.push_back(static_cast<const std::byte*>(pointers) + i * stride);
  draw_array(mode, vertices);
}
