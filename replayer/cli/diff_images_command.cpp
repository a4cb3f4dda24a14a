#include "format/base/error.h"
#include "replayer/cli/common.h"
#include "replayer/compare/image_report.h"
#include "replayer/output/json.h"

namespace glidetrace {
namespace {

class DiffImagesCommand final : public Command {
 public:
  void declare(Options& options) override {
    options.describe(
        "Compare the pictures of two traces or folders, worst first",
        std::string("PNG files of two folders are paired by name. If the folders share no name, or one side is a\n"
                    "trace, they are paired by the last number in their names.\n") +
            kSetSyntax,
        {"glidetrace diff-images good.gtrace bad.gtrace -o report.html",
         "glidetrace diff-images game.gtrace screenshots/ --tolerance 8 --allow-pixels 100"});
    options.required("A", "", name_a_, "A trace, or a folder of PNG files");
    options.required("B", "", name_b_, "The other");
    options.optional("-o,--output", "HTML", report_, "Write a report that holds its pictures");
    options.optional("--frames", "SET", frames_, "Only these frames");
    options.number("--tolerance", tolerance_, 0, 255, "How far a channel may be off, out of 255 (default: 0)");
    options.number("--allow-pixels", allowed_, 0, kEndless,
                   "How many pixels of a picture may be further off (default: 0)");
    options.number("--worst", worst_, 1, 1000,
                   fmt::format("How many differences are shown (default: {})", kWorstShown));
    raster_.declare(options);
    options.flag("--json", json_, "Print all differences as JSON");
  }

  int run() override {
    const size_t shown = worst_.value_or(kWorstShown);
    ImageDiffOptions options{.tolerance = static_cast<int>(tolerance_.value_or(0)),
                             .allowed_pixels = allowed_.value_or(0),
                             .pictures_kept = report_ ? shown : 0};
    if (frames_) options.frames = parse_set(*frames_);
    PictureSeries a(path_from_utf8(name_a_), raster_.options());
    PictureSeries b(path_from_utf8(name_b_), raster_.options());
    std::optional<OutputFile> report;
    if (report_ && lower_case(*report_).ends_with(".png"))
      throw Error("the report is HTML, and cannot be {}", *report_);
    if (report_) report.emplace(path_from_utf8(*report_));

    ProgressBar progress("comparing");
    const ImageComparison result =
        compare_images(a, b, options, [&](uint64_t done) { progress.update(a.progress(), done); });
    progress.erase();
    for (const TraceReader* reader : {a.reader(), b.reader()}) {
      if (reader != nullptr) report_ending(*reader);
    }
    if (result.compared == 0 && result.differences.empty()) {
      throw Error("nothing was compared: {} and {} have no {}picture", name_a_, name_b_, frames_ ? "such " : "");
    }
    if (report) write_image_report(*report, name_a_, name_b_, result, options);
    json_ ? print_as_json(result) : print_as_text(result, shown);
    return result.differences.empty() ? kExitFine : kExitFindings;
  }

 private:
  static constexpr uint64_t kWorstShown = 20;

  static void print_as_text(const ImageComparison& result, size_t shown) {
    const std::span all(result.differences);
    for (const ImageDifference& each : all.first(std::min(shown, all.size()))) {
      print(fmt::format("{}: {}\n", printable(each.label.text()), each.describe()));
    }
    if (all.size() > shown) print(fmt::format("and {} more\n", all.size() - shown));
    print(summarize(result) + "\n");
  }

  static void print_as_json(const ImageComparison& result) {
    constexpr std::array kKindNames{"pixels", "size", "only_in_a", "only_in_b"};
    Json list = Json::array();
    for (const ImageDifference& each : result.differences) {
      Json& item = list.emplace_back(Json::object());
      if (each.label.number) item["frame"] = *each.label.number;
      if (!each.label.name.empty()) item["file"] = each.label.name;
      item["kind"] = kKindNames.at(static_cast<size_t>(each.kind));
      if (each.kind == ImageDifference::Kind::kSize) {
        item["size_a"] = {each.size_a.width, each.size_a.height};
        item["size_b"] = {each.size_b.width, each.size_b.height};
      } else if (each.kind == ImageDifference::Kind::kPixels) {
        item["pixels"] = each.pixels;
        item["largest_error"] = each.largest_error;
        item["squared_error"] = each.squared_error;
        item["box"] = {
            {"x", each.box.left}, {"y", each.box.top}, {"width", each.box.width()}, {"height", each.box.height()}};
      }
    }
    print_json({{"same", list.empty()}, {"compared", result.compared}, {"differences", list}});
  }

  std::string name_a_;
  std::string name_b_;
  std::optional<std::string> report_;
  std::optional<std::string> frames_;
  std::optional<uint64_t> tolerance_;
  std::optional<uint64_t> allowed_;
  std::optional<uint64_t> worst_;
  RasterFlags raster_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_diff_images_command() { return std::make_unique<DiffImagesCommand>(); }

}  // namespace glidetrace
