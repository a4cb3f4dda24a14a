#pragma once

#include <array>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>

#include "format/base/bytes.h"
#include "format/glide/constants.h"
#include "format/glide/functions.h"

namespace glidetrace {

enum class Chip : uint8_t { kVoodoo1 = 1, kVoodoo2, kBanshee, kVoodoo3, kVoodoo4, kVoodoo5 };

constexpr std::array<std::string_view, 6> kChipNames{"voodoo1", "voodoo2", "banshee", "voodoo3", "voodoo4", "voodoo5"};
constexpr std::string_view chip_name(Chip chip) { return kChipNames[static_cast<size_t>(chip) - 1]; }

// What only some boards have. Headers hold these as bits, so their numbers never change.
enum class Extension : uint8_t {
  kTexUma,
  kTextureBuffer,
  kGetGamma,
  kPointcast,
  kQuery,
  kPartialRows,
  kPixExt,
  kCombine,
  kTexFmt,
  kGlide211,  // the title's library is of that version
};

// As GR_EXTENSION has them, where it does.
constexpr std::array<std::string_view, 10> kExtensionNames{"TEXUMA", "TEXTUREBUFFER", "GETGAMMA", "POINTCAST",
                                                           "QUERY",  "partial rows",  "PIXEXT",   "COMBINE",
                                                           "TEXFMT", "Glide 2.11"};

// What a board needs to have this function, if anything.
std::optional<Extension> extension_for(Api api, Function function);

// The hardware that a title was told it has.
struct Board {
  Chip chip = Chip::kVoodoo2;
  int tmu_count = 2;
  uint32_t tmu_bytes = 4 * kMebibyte;  // of each TMU
  uint32_t fb_bytes = 4 * kMebibyte;   // of the frame buffer, or of the whole pool
  uint32_t gamma_entries = kVoodooGammaEntries;
  TexturePacking packing = TexturePacking::kPadded;
  uint32_t extensions = 0;
  // In a pool, the TMUs share what the buffers leave, and `tmu_bytes` is only the most that can be. A wrapper's have it
  // all.
  bool tmus_get_what_is_left = false;
  bool subtracts_dither = false;  // with the 4x4 pattern, as the drivers that 3dfx released

  // As it usually came.
  static Board with(Chip chip);
  // A chip's name, then any of ",tmus=N", ",tmu-mb=N", ",fb-mb=N" and ",dither=4x4". Throws Error.
  static Board parse(std::string_view text);
  std::string to_string() const;
  // "a Voodoo2 with 2 TMUs of 4.0 MiB"
  std::string phrase() const;

  // As a header holds it. Decoding throws Error, or protozero::exception.
  std::string encode() const;
  static Board decode(std::string_view message);

  // Throws Error if the board is beyond the limits.
  void validate() const;

  // Whether textures and buffers are in the same memory.
  bool has_one_pool() const { return chip >= Chip::kBanshee; }
  int chip_count() const { return chip == Chip::kVoodoo5 ? 2 : 1; }
  bool has(Extension extension) const { return (extensions >> static_cast<int>(extension) & 1) != 0; }
  void add(std::initializer_list<Extension> more) {
    for (const Extension each : more) extensions |= 1U << static_cast<int>(each);
  }
  bool offers(Api api, Function function) const;

  bool operator==(const Board&) const = default;
};

}  // namespace glidetrace
