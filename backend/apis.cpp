// Which APIs there are.
#include "backend/glide/glide_gpu.h"
#include "backend/glide/library/driver_device.h"

namespace glidetrace {

std::unique_ptr<Gpu> make_gpu(const Header& header, const RasterOptions& options) {
  return std::make_unique<GlideGpu>(header.api, Board::decode(header.board), options);
}

std::unique_ptr<LibraryDevice> make_library_device(const Header& header, const LibraryOptions& options) {
  return std::make_unique<DriverDevice>(header.api, Board::decode(header.board), options);
}

}  // namespace glidetrace
