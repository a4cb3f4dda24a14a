// Marks that colour text on a terminal. They start with the one byte that no file name or argument can hold, and
// print() turns them into escape codes. It lets no other such code through.
#pragma once

#include <string_view>

namespace glidetrace::ink {

constexpr char kMark = '\0';
// After the mark comes the code's number, in two digits.
constexpr size_t kSize = 3;
constexpr std::string_view kPlain{"\00000", kSize}, kBold{"\00001", kSize}, kDim{"\00002", kSize},
    kRed{"\00031", kSize}, kGreen{"\00032", kSize}, kYellow{"\00033", kSize}, kCyan{"\00036", kSize};

}  // namespace glidetrace::ink
