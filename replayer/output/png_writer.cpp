#include <algorithm>

#include "format/base/host.h"
#include "replayer/output/output_file.h"
#include "replayer/output/png.h"

namespace glidetrace {

void PngWriter::write(Path path, Size size, PngChannels channels, Buffer pixels) {
  constexpr int kMostAtOnce = 8;
  if (std::ssize(pending_) > std::min(usable_cores(), kMostAtOnce)) wait_for_oldest();
  pending_.push_back(
      std::async(std::launch::async, [path = std::move(path), size, channels, pixels = std::move(pixels)] {
        write_file(path, encode_png(size, channels, pixels));
      }));
}

void PngWriter::finish() {
  while (!pending_.empty()) wait_for_oldest();
}

void PngWriter::wait_for_oldest() {
  std::future<void> oldest = std::move(pending_.front());
  pending_.pop_front();
  oldest.get();
}

}  // namespace glidetrace
