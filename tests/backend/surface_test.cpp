#include <gtest/gtest.h>

#include "backend/picture.h"

namespace glidetrace {
namespace {

constexpr PixelFormat kPixels332{1, {5, 3}, {2, 3}, {0, 2}};

template <class Word>
Rgb color_of(Word pixel, const PixelFormat& format) {
  return to_picture(Surface({1, 1}, format, std::as_bytes(std::span(&pixel, 1)), sizeof pixel)).pixels.at(0);
}

TEST(Surface, EachChannelIsWidenedByRepeatingItsBits) {
  EXPECT_EQ(color_of<uint8_t>(0b100'011'10, kPixels332), (Rgb{0b10010010, 0b01101101, 0b10101010}));
  EXPECT_EQ(color_of<uint16_t>(0b1'10000'11111'00001, kPixels1555), (Rgb{0b10000100, 0xFF, 0b00001000}));
  EXPECT_EQ(color_of<uint16_t>(0b10000'100000'00001, kPixels565), (Rgb{0b10000100, 0b10000010, 0b00001000}));
  EXPECT_EQ(color_of<uint32_t>(0xFF123456, kPixels8888), (Rgb{0x12, 0x34, 0x56}));
}

TEST(Surface, APictureIsCutToTheFormatsBits) {
  const Picture picture{{2, 1}, {{0xFF, 0x00, 0x7F}, {0x12, 0x34, 0x56}}};
  EXPECT_EQ(to_surface(picture, kPixels332).at(0, 0), 0b111'000'01);
  EXPECT_EQ(to_surface(picture, kPixels1555).at(0, 0), 0b11111'00000'01111);
  EXPECT_EQ(to_surface(picture, kPixels8888).at(1, 0), 0x123456);
}

TEST(Surface, TheGapsBetweenRowsDoNotCount) {
  const std::array<uint32_t, 4> spaced{1, 77, 2, 88};
  const std::array<uint32_t, 2> other{1, 3};
  const Surface surface({1, 2}, kPixels8888, std::as_bytes(std::span(spaced)), 8);
  const Surface different({1, 2}, kPixels8888, std::as_bytes(std::span(other)), 4);
  const OwnedSurface packed(surface);
  EXPECT_EQ(packed.at(0, 1), 2);
  EXPECT_TRUE(packed == surface);
  EXPECT_EQ(packed.hash(), surface.hash());
  EXPECT_FALSE(different == surface);
  EXPECT_NE(different.hash(), surface.hash());
}

}  // namespace
}  // namespace glidetrace
