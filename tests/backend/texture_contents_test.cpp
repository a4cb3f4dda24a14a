// What texture memory holds now, and the downloads that bring it back.
#include <gmock/gmock.h>

#include <random>

#include "backend/glide/recreate_texels.h"
#include "tests/backend/rig.h"

namespace glidetrace {
namespace {

using enum Function;

class Contents : public testing::Test {
 protected:
  static constexpr TextureShape k64{2, 2, 0, TexFormat::kRgb565};  // 64 rows of 128 bytes

  void download(uint32_t address, const TextureShape& shape) {
    Buffer texels(shape.host_bytes());
    for (std::byte& each : texels) each = static_cast<std::byte>(random_() | 1);
    rig_.download(0, {.address = address, .shape = shape}, texels);
  }
  void download_rows(uint32_t address, const TextureShape& shape, uint32_t first, uint32_t last) {
    const auto [lod, large, aspect, format] = shape.to_api(Api::kGlide3);
    const Buffer texels(size_t{last + 1 - first} * shape.row_bytes(shape.small), static_cast<std::byte>(random_() | 1));
    rig_.call(grTexDownloadMipMapLevelPartial, {0, address, lod, large, aspect, format, LevelMask::kBoth, first, last},
              texels);
  }
  const Tmu& tmu() { return rig_.gpu().state().tmus[0]; }
  const TextureContents& contents() { return tmu().contents; }

  // Checks that memory comes back the same, and returns how many bytes were downloaded for that.
  size_t bytes_to_recreate() {
    GlideGpu copy(Api::kGlide3, rig_.gpu().state().board, kNoDrawing);
    copy.diagnostics().keep_out_of_log();
    size_t bytes = 0;
    recreate_texels(rig_.gpu().state(), 0, contents(), [&](Call call) {
      call.synthetic = true;
      bytes += call.data[0].size();
      copy.execute(call);
    });
    EXPECT_TRUE(all_of(copy.state().tmus[0].memory) == all_of(tmu().memory));
    EXPECT_LE(copy.state().tmus[0].contents.levels().size(), contents().levels().size());
    return bytes;
  }
  static Buffer all_of(const TextureMemory& memory) {
    Buffer bytes(memory.size());
    memory.read(0, bytes);
    return bytes;
  }

  Rig rig_{{.board = {.tmu_bytes = kMebibyte}}};
  std::mt19937 random_{1};
};

TEST_F(Contents, ALevelThatSeveralDownloadsCoverIsGone) {
  download(4096, k64);
  download(0, k64);
  download(8192, k64);
  EXPECT_THAT(contents().levels(), testing::ElementsAre(testing::Key(2), testing::Key(3)));
  EXPECT_EQ(bytes_to_recreate(), 2 * 8192);
}

TEST_F(Contents, APartlyOverwrittenLevelKeepsTheRest) {
  download(0, k64);
  download(1000, {5, 5, 0, TexFormat::kRgb565});
  EXPECT_THAT(contents().intact_parts(1), testing::ElementsAre(ByteRange{0, 1000}, ByteRange{1128, 8192 - 1128}));
  EXPECT_EQ(contents().intruder(1).value().serial, 2);
  EXPECT_FALSE(contents().intruder(2));
  EXPECT_EQ(bytes_to_recreate(), 8192);
}

TEST_F(Contents, RowsRenewTheirLevelAndOverwriteNoMoreThanThemselves) {
  download(0, k64);
  download_rows(0, k64, 3, 4);
  ASSERT_EQ(contents().levels().size(), 1);
  EXPECT_EQ(contents().levels().at(1).last_serial, 2);
  EXPECT_FALSE(contents().intruder(1));
  download_rows(4096, k64, 40, 41);
  EXPECT_FALSE(contents().intruder(1));
  EXPECT_EQ(bytes_to_recreate(), 8192 + 256);
}

TEST_F(Contents, SliversOfAStreamAreNotListedAndComeBackOnce) {
  for (uint32_t n = 0; n < 100; ++n) download(8 * n, k64);
  EXPECT_EQ(contents().levels().size(), 1);
  EXPECT_EQ(bytes_to_recreate(), 8192 + 99 * 8);
}

TEST_F(Contents, ALevelMayWrapAroundTheEndOfMemory) {
  download(kMebibyte - 4096, k64);
  download(2048, k64);
  EXPECT_THAT(contents().intact_parts(1), testing::ElementsAre(ByteRange{kMebibyte - 4096, 4096 + 2048}));
  EXPECT_EQ(bytes_to_recreate(), 4096 + 2048 + 8192);
}

// No texel is zero, so the bytes that are not say how much was ever written.
TEST_F(Contents, RandomDownloadsAreEachByteOnce) {
  for (int round = 0; round < 3000; ++round) {
    const auto large = static_cast<uint8_t>(1 + random_() % 8);
    TextureShape shape{large, static_cast<uint8_t>(large + random_() % (9 - large)), int8_t(int(random_() % 7) - 3),
                       random_() % 2 == 0 ? TexFormat::kRgb565 : TexFormat::kPalette8};
    const uint32_t address = (kMebibyte - 30000 + random_() % 60000) / 8 * 8 % kMebibyte;
    const uint32_t first = random_() % shape.height(shape.small);
    round % 4 == 0 ? download_rows(address, shape, first, first + random_() % (shape.height(shape.small) - first))
                   : download(address, shape);
  }
  const Buffer memory = all_of(tmu().memory);
  const size_t written = memory.size() - std::ranges::count(memory, std::byte{0});
  size_t in_pieces = 0;
  size_t unaligned_ends = 0;
  for (const TextureContents::Piece& piece : contents().pieces()) {
    in_pieces += piece.place.size;
    unaligned_ends += size_t{piece.place.address % 8 != 0} + size_t{piece.place.end() % 8 != 0};
  }
  EXPECT_EQ(in_pieces, written);
  for (const auto& [key, level] : contents().levels()) {
    uint32_t intact = 0;
    for (const ByteRange part : contents().intact_parts(key)) intact += part.size;
    EXPECT_EQ(level.intact_bytes, intact);
  }
  // No download is of less than 8 bytes at any address.
  EXPECT_LE(bytes_to_recreate(), written + 7 * unaligned_ends);
}

}  // namespace
}  // namespace glidetrace
