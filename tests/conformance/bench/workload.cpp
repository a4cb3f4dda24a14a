#include "tests/conformance/bench/workload.h"

#include <algorithm>
#include <chrono>
#include <cstdio>

namespace title {

Batch waving_mesh(int cells, int frame) {
  const float time = frame / 50.F;
  std::vector<Vertex> corners;
  for (int row = 0; row <= cells; ++row) {
    for (int column = 0; column <= cells; ++column) {
      const float u = float(column) / float(cells);
      const float v = float(row) / float(cells);
      corners.push_back({.x = snap(30 + 580 * u + 20 * wave(v * 2 + time)),
                         .y = snap(25 + 430 * v + 20 * wave(u * 3 + time)),
                         .r = 128 + 100 * wave(u + time),
                         .g = 128 + 100 * wave(v * 3),
                         .b = 128 + 100 * wave(u * 2 + v),
                         .a = 255,
                         .oow = 1 / (20 + 10 * wave(u + v + time))});
    }
  }
  Batch batch{Batch::Kind::kTerrain};
  batch.triangles.reserve(size_t{6} * cells * cells);
  for (int row = 0; row < cells; ++row) {
    for (int column = 0; column < cells; ++column) {
      const Vertex* top = &corners[row * (cells + 1) + column];
      const Vertex* bottom = top + cells + 1;
      batch.triangles.insert(batch.triangles.end(), {top[0], top[1], bottom[1], top[0], bottom[1], bottom[0]});
    }
  }
  return batch;
}

Batches tiny_frame(int frame) { return {waving_mesh(100, frame)}; }

void time_frames(const Workload& workload, int frames) {
  // Frames are made ahead in runs: long ones, or other threads would catch up off the clock, and no longer, for memory.
  constexpr int kRun = 50;
  size_t triangles = 0;
  std::chrono::duration<double> spent{};
  for (int first = 0; first < frames; first += kRun) {
    std::vector<Batches> run;
    for (int frame = first; frame < std::min(frames, first + kRun); ++frame) {
      for (const Batch& batch : run.emplace_back(workload.make(frame))) triangles += batch.triangles.size() / 3;
    }
    const auto start = std::chrono::steady_clock::now();
    for (const Batches& batches : run) workload.draw(batches);
    workload.wait();
    spent += std::chrono::steady_clock::now() - start;
  }
  std::printf("%zu %f\n", triangles, spent.count());
}

}  // namespace title
