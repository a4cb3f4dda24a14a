// Which picture of one side is to be compared with which of the other.
#pragma once

#include "format/call_set.h"
#include "replayer/compare/picture_source.h"

namespace glidetrace {

enum class Pairing : uint8_t { kAuto, kName, kNumber, kFromOne, kOrder, kContent };
constexpr std::array<std::string_view, 6> kPairingNames{"auto", "name", "number", "from-1", "order", "content"};

struct PicturePair {
  PictureLabel label;  // its number counts from 0
  std::optional<size_t> a;
  std::optional<size_t> b;
};

struct PicturePairs {
  Pairing how = Pairing::kAuto;  // never that, in the end
  std::vector<PicturePair> pairs;
};

// Only those of `frames`, if it is given. It warns of the files that it leaves out. Throws Error.
PicturePairs pair_pictures(PictureSource& a, PictureSource& b, Pairing how, const std::optional<CallSet>& frames,
                           const Progress& progress);

}  // namespace glidetrace
