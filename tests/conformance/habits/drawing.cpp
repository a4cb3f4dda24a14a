// What titles assume of vertices and textures.
#include <sys/mman.h>
#include <unistd.h>

#include <array>
#include <cstddef>

#include "tests/conformance/habits/habit.h"

namespace title {
namespace {

// Need for Speed II SE and Tribes snap x and y by adding this, and never take it off.
const Scene kSnapBias = habit("snap-bias", [] {
  constexpr float kBias = 3 << 18;
  triangle(100 + kBias, 100 + kBias, kRed);
  grBufferSwap(0);
  expect(120, 120, kRed);
  expect(99, 120, kBlue);
});

// Only the pages of the vertices that are named can be read.
const Scene kSparseIndices = habit("sparse-indices", [] {
  constexpr std::array kIndices = {4000, 3, 2100};
  const std::array corners = {corner(0, 0, kRed), corner(100, 0, kRed), corner(0, 100, kRed)};
  void* const memory = mmap(nullptr, 4096 * sizeof(Vertex), PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  auto* const vertices = static_cast<Vertex*>(memory);
  for (size_t i = 0; i < corners.size(); ++i) {
    const size_t offset = kIndices[i] * sizeof(Vertex);
    const size_t in_page = offset % getpagesize();
    mprotect(static_cast<char*>(memory) + offset - in_page, in_page + sizeof(Vertex), PROT_READ | PROT_WRITE);
    vertices[kIndices[i]] = corners[i];
  }
  grDrawPolygon(3, kIndices.data(), vertices);
  show_and_expect(kRed);
});

// The vertex of a title that was built for one TMU ends early.
const Scene kShortVertex = habit("short-vertex", [] {
  const auto cut = [](float x, float y) { return guarded_copy(corner(x, y, kRed), offsetof(Vertex, tmu1)); };
  grDrawTriangle(cut(0, 0), cut(100, 0), cut(0, 100));
  show_and_expect(kRed);
});

// A title gives its palette to TMU 0 and uses it on TMU 1. In 3dfx's glide2x/cvg, gtexdl.c sends it to every TMU.
const Scene kPaletteReachesBothTmus = habit("palette-reaches-both-tmus", [] {
  std::array<uint8_t, 64> texels{};
  texels.fill(1);
  GrTexInfo info{api_lod(3), api_lod(3), api_aspect(0), GR_TEXFMT_P_8, texels.data()};
  grTexDownloadMipMap(GR_TMU1, 0, kAllLevels, &info);
  grTexSource(GR_TMU1, 0, kAllLevels, &info);
  GuTexPalette palette{{kBlack, kRed}};
  grTexDownloadTable(GR_TMU0, GR_TEXTABLE_PALETTE, &palette);
  shade_textured(Light::kNone);
  combine_tmu(GR_TMU1, GR_COMBINE_FUNCTION_LOCAL, GR_COMBINE_FACTOR_NONE);
  combine_tmu(GR_TMU0, GR_COMBINE_FUNCTION_SCALE_OTHER, GR_COMBINE_FACTOR_ONE);
  triangle(0, 0, kWhite);
  show_and_expect(kRed);
});

}  // namespace
}  // namespace title
