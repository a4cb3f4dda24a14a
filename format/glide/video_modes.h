#pragma once

#include <array>
#include <cstdint>

#include "format/api/screen.h"

namespace glidetrace {

// By GrScreenResolution_t.
constexpr std::array<Size, 24> kResolutions = {{
    {320, 200},  {320, 240},  {400, 256},   {512, 384},   {640, 200},   {640, 350},   {640, 400},   {640, 480},
    {800, 600},  {960, 720},  {856, 480},   {512, 256},   {1024, 768},  {1280, 1024}, {1600, 1200}, {400, 300},
    {1152, 864}, {1280, 960}, {1600, 1024}, {1792, 1344}, {1856, 1392}, {1920, 1440}, {2048, 1536}, {2048, 2048},
}};

// Glide64 adds this to a resolution, to ask its own wrapper for a window.
constexpr uint32_t kInWindowFlag = 0x80000000;

// By GrScreenRefresh_t, in hertz.
constexpr std::array<int, 9> kRefreshRates = {60, 70, 72, 75, 80, 90, 100, 85, 120};

}  // namespace glidetrace
