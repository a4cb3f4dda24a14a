#include "replayer/compare/picture_series.h"

#include <algorithm>

#include "format/base/error.h"
#include "replayer/output/png.h"

namespace glidetrace {
namespace {

std::optional<uint64_t> last_number_in(std::string_view name) {
  constexpr std::string_view kDigits = "0123456789";
  name = name.substr(0, name.find_last_of(kDigits) + 1);
  return parse_number(name.substr(name.find_last_not_of(kDigits) + 1));
}

}  // namespace

std::string PictureLabel::text() const { return name.empty() ? fmt::format("frame {}", number.value()) : name; }

PictureSeries::PictureSeries(const Path& trace_or_folder, const RasterOptions& raster) {
  std::error_code error;
  if (!std::filesystem::is_directory(trace_or_folder, error)) {
    player_ = std::make_unique<Player>(trace_or_folder, raster);
    return;
  }
  for (const auto& entry : std::filesystem::directory_iterator(trace_or_folder, error)) {
    const Path& path = entry.path();
    if (lower_case(to_utf8(path.extension())) != ".png" || !entry.is_regular_file()) continue;
    files_.push_back({{last_number_in(to_utf8(path.stem())), to_utf8(path.filename())}, path});
  }
  if (error) throw Error("cannot read the folder {}: {}", to_utf8(trace_or_folder), error.message());
  if (files_.empty()) throw Error("the folder {} has no PNG file", to_utf8(trace_or_folder));
  std::ranges::sort(files_, {}, &PictureFile::label);
}

bool PictureSeries::shares_names_with(const PictureSeries& other) const {
  return std::ranges::any_of(files_, [&](const PictureFile& file) {
    return std::ranges::binary_search(other.files_, file.label, {}, &PictureFile::label);
  });
}

void PictureSeries::label_by_number() {
  for (size_t i = 0; i < files_.size(); ++i) {
    PictureFile& file = files_[i];
    if (!file.label.number) throw Error("{} has no frame number in its name to be paired by", to_utf8(file.path));
    if (i > 0 && files_[i - 1].label.number == file.label.number) {
      throw Error("{} and {} have the same frame number", to_utf8(files_[i - 1].path), to_utf8(file.path));
    }
    file.label.name.clear();
  }
}

std::optional<PictureLabel> PictureSeries::next() {
  if (!player_) return files_passed_ < files_.size() ? std::optional(files_[files_passed_++].label) : std::nullopt;
  if (player_->step_frame() == nullptr) return std::nullopt;
  return PictureLabel{player_->reader().frame(), {}};
}

Picture PictureSeries::picture() {
  if (!player_) return read_png(files_[files_passed_ - 1].path);
  return to_picture(player_->screen());
}

double PictureSeries::progress() const {
  return player_ ? player_->reader().progress() : double(files_passed_) / double(files_.size());
}

}  // namespace glidetrace
