#include "interceptor/iris/input/keyboard.h"

#include <array>
#include <string_view>
#include <utility>

namespace glidetrace::iris {
namespace {

using enum Device;

// The two texts have a character for each key.
constexpr std::string_view kPlainCharacters = "abcdefghijklmnopqrstuvwxyz1234567890-=[]\\;'`,./ \t\r\n\b\x1B\x7F";
constexpr std::string_view kShiftedCharacters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ!@#$%^&*()_+{}|:\"~<>? \t\r\n\b\x1B\x7F";
constexpr std::array kTypingKeys{kAKEY,         kBKEY,         kCKEY,     kDKEY,           kEKEY,
                                 kFKEY,         kGKEY,         kHKEY,     kIKEY,           kJKEY,
                                 kKKEY,         kLKEY,         kMKEY,     kNKEY,           kOKEY,
                                 kPKEY,         kQKEY,         kRKEY,     kSKEY,           kTKEY,
                                 kUKEY,         kVKEY,         kWKEY,     kXKEY,           kYKEY,
                                 kZKEY,         kONEKEY,       kTWOKEY,   kTHREEKEY,       kFOURKEY,
                                 kFIVEKEY,      kSIXKEY,       kSEVENKEY, kEIGHTKEY,       kNINEKEY,
                                 kZEROKEY,      kMINUSKEY,     kEQUALKEY, kLEFTBRACKETKEY, kRIGHTBRACKETKEY,
                                 kBACKSLASHKEY, kSEMICOLONKEY, kQUOTEKEY, kACCENTGRAVEKEY, kCOMMAKEY,
                                 kPERIODKEY,    kVIRGULEKEY,   kSPACEKEY, kTABKEY,         kRETKEY,
                                 kLINEFEEDKEY,  kBACKSPACEKEY, kESCKEY,   kDELKEY};
static_assert(kPlainCharacters.size() == kTypingKeys.size() && kShiftedCharacters.size() == kTypingKeys.size());

// X's keysyms, less 0xFF00. The pad's are there with and without Num Lock.
constexpr uint32_t kFunctionKeysyms = 0xFF00, kFirstFKeysym = 0xFFBE, kAltGrKeysym = 0xFE03;
constexpr auto kOtherKeys = std::to_array<std::pair<uint32_t, Device>>(
    {{0x08, kBACKSPACEKEY},  {0x09, kTABKEY},        {0x0A, kLINEFEEDKEY},   {0x0D, kRETKEY},
     {0x13, kPAUSEKEY},      {0x14, kSCROLLLOCKKEY}, {0x1B, kESCKEY},        {0x50, kHOMEKEY},
     {0x51, kLEFTARROWKEY},  {0x52, kUPARROWKEY},    {0x53, kRIGHTARROWKEY}, {0x54, kDOWNARROWKEY},
     {0x55, kPAGEUPKEY},     {0x56, kPAGEDOWNKEY},   {0x57, kENDKEY},        {0x61, kPRINTSCREENKEY},
     {0x63, kINSERTKEY},     {0x6B, kBREAKKEY},      {0x7F, kNUMLOCKKEY},    {0x8D, kPADENTER},
     {0x95, kPAD7},          {0x96, kPAD4},          {0x97, kPAD8},          {0x98, kPAD6},
     {0x99, kPAD2},          {0x9A, kPAD9},          {0x9B, kPAD3},          {0x9C, kPAD1},
     {0x9D, kPAD5},          {0x9E, kPAD0},          {0x9F, kPADPERIOD},     {0xAA, kPADASTERKEY},
     {0xAB, kPADPLUSKEY},    {0xAC, kPADCOMMA},      {0xAD, kPADMINUS},      {0xAE, kPADPERIOD},
     {0xAF, kPADVIRGULEKEY}, {0xB0, kPAD0},          {0xB1, kPAD1},          {0xB2, kPAD2},
     {0xB3, kPAD3},          {0xB4, kPAD4},          {0xB5, kPAD5},          {0xB6, kPAD6},
     {0xB7, kPAD7},          {0xB8, kPAD8},          {0xB9, kPAD9},          {0xE1, kLEFTSHIFTKEY},
     {0xE2, kRIGHTSHIFTKEY}, {0xE3, kLEFTCTRLKEY},   {0xE4, kRIGHTCTRLKEY},  {0xE5, kCAPSLOCKKEY},
     {0xE9, kLEFTALTKEY},    {0xEA, kRIGHTALTKEY},   {0xFF, kDELKEY}});

}  // namespace

std::optional<Device> key_for_keysym(uint32_t keysym) {
  if (keysym < 128) {
    const std::optional<Keystroke> stroke = keystroke_for(static_cast<char>(keysym));
    return stroke ? std::optional(stroke->key) : std::nullopt;
  }
  if (keysym == kAltGrKeysym) return kRIGHTALTKEY;
  if (keysym - kFirstFKeysym < 12) return static_cast<Device>(uint32_t(kF1KEY) + keysym - kFirstFKeysym);
  for (const auto& [low_byte, key] : kOtherKeys) {
    if (keysym == kFunctionKeysyms + low_byte) return key;
  }
  return std::nullopt;
}

std::optional<Keystroke> keystroke_for(char character) {
  for (const bool is_shifted : {false, true}) {
    const size_t place = (is_shifted ? kShiftedCharacters : kPlainCharacters).find(character);
    if (place != std::string_view::npos) return Keystroke{kTypingKeys[place], is_shifted};
  }
  return std::nullopt;
}

std::optional<char> character_of(Keystroke stroke, bool with_control) {
  for (size_t i = 0; i < kTypingKeys.size(); ++i) {
    if (kTypingKeys[i] != stroke.key) continue;
    const char character = (stroke.is_shifted ? kShiftedCharacters : kPlainCharacters)[i];
    return with_control && character >= '@' && character <= '~' ? static_cast<char>(character & 31) : character;
  }
  return std::nullopt;
}

}  // namespace glidetrace::iris
