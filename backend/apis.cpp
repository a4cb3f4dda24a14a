// Which APIs there are.
#include "backend/glide/glide_gpu.h"
#include "backend/glide/library/driver_device.h"
#include "backend/iris/iris_gpu.h"
#include "backend/iris/library/iris_device.h"
#include "backend/verite/verite_gpu.h"

namespace glidetrace {

std::unique_ptr<Gpu> make_gpu(const Header& header, const RasterOptions& options) {
  if (header.api == Api::kIris) return std::make_unique<iris::IrisGpu>(iris::Board::decode(header.board), options);
  if (header.api == Api::kRedline)
    return std::make_unique<redline::VeriteGpu>(redline::Board::decode(header.board), options);
  return std::make_unique<GlideGpu>(header.api, Board::decode(header.board), options);
}

std::unique_ptr<LibraryDevice> make_library_device(const Header& header, const LibraryOptions& options) {
  if (header.api == Api::kIris) return std::make_unique<iris::IrisDevice>(iris::Board::decode(header.board), options);
  if (header.api == Api::kRedline)
    throw Error("a trace of RRedline plays on no other library, since its commands hold the addresses of our Verite");
  return std::make_unique<DriverDevice>(header.api, Board::decode(header.board), options);
}

}  // namespace glidetrace
