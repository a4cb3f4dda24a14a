#include "replayer/compare/picture_source.h"

#include <fmt/format.h>

#include <algorithm>

#include "format/base/error.h"
#include "replayer/output/image_file.h"
#include "replayer/output/output_file.h"

namespace glidetrace {
namespace {

std::optional<uint64_t> last_number_in(std::string_view name) {
  constexpr std::string_view kDigits = "0123456789";
  name = name.substr(0, name.find_last_of(kDigits) + 1);
  return parse_number(name.substr(name.find_last_not_of(kDigits) + 1));
}

PictureLabel label_of_file(const Path& path) {
  return {last_number_in(to_utf8(path.stem())), to_utf8(path.filename())};
}

}  // namespace

std::string PictureLabel::text() const { return name.empty() ? fmt::format("frame {}", number.value()) : name; }

PictureSource::PictureSource(const Path& path, const RasterOptions& raster, SurfaceName buffer, Progress progress)
    : path_(path), raster_(raster), buffer_(buffer), progress_(std::move(progress)) {
  std::error_code error;
  if (std::filesystem::is_directory(path, error)) {
    kind_ = Kind::kFolder;
    list_folder();
  } else if (is_image_file(path)) {
    kind_ = Kind::kFile;
    files_ = {label_of_file(path)};
    note_input(path);
  } else {
    player_ = std::make_unique<Player>(path, raster, progress_);
    const std::optional<Index>& index = player_->reader().stored_index();
    if (!index) counter_ = std::make_unique<TraceReader>(path);
    while (counter_ && counter_->next_run() != nullptr) continue;
    frames_ = index ? index->end.frames : counter_->frames_read();
  }
}

void PictureSource::list_folder() {
  std::vector<std::string> hidden, others;
  std::error_code error, ignored;
  for (const auto& entry : std::filesystem::directory_iterator(path_, error)) {
    const std::string name = to_utf8(entry.path().filename());
    if (name.starts_with('.')) {
      hidden.push_back(name);
    } else if (!is_image_name(entry.path()) || entry.is_directory(ignored)) {
      others.push_back(name);
    } else {
      files_.push_back(label_of_file(entry.path()));
    }
  }
  if (error) throw Error("cannot read the folder {}: {}", to_utf8(path_), error.message());
  warn_of_skipped(path_, std::move(hidden), "hidden");
  warn_of_skipped(path_, std::move(others), "not named as a picture");
  if (files_.empty()) throw Error("the folder {} has no PNG, BMP, TGA, JPEG or PPM file", to_utf8(path_));
  std::ranges::sort(files_);
}

bool PictureSource::has_lossy_files() const {
  return std::ranges::any_of(files_,
                             [](const PictureLabel& file) { return is_lossy_image_name(path_from_utf8(file.name)); });
}

std::optional<Image> PictureSource::image(size_t index) {
  if (kind_ != Kind::kTrace)
    return read_image(kind_ == Kind::kFile ? path_ : path_ / path_from_utf8(files_[index].name));
  if (player_->reader().frames_read() > index) {
    player_ = std::make_unique<Player>(path_, raster_, progress_);
    player_->gpu().diagnostics().keep_out_of_log();
  }
  if (!player_->play_to_frame(index) || player_->step_frame() == nullptr) return std::nullopt;
  Image image = to_image(player_->gpu().finished().surface(buffer_));
  while (index + 1 == frames_ && player_->step_run() != nullptr) continue;
  return image;
}

void warn_of_skipped(const Path& folder, std::vector<std::string> names, std::string_view reason) {
  constexpr size_t kMostNamed = 8;
  if (names.empty()) return;
  std::ranges::sort(names);
  const size_t named = std::min(names.size(), kMostNamed);
  log::warn("skipped in {}, as {}: {}{}", to_utf8(folder), reason, fmt::join(std::span(names).first(named), ", "),
            names.size() > named ? fmt::format(" and {} more", names.size() - named) : "");
}

}  // namespace glidetrace
