#include "format/base/error.h"
#include "format/base/log.h"
#include "replayer/cli/criteria_flags.h"
#include "replayer/compare/image_report.h"
#include "replayer/compare/origins.h"
#include "replayer/output/image_file.h"

namespace glidetrace {
namespace {

class DiffImagesCommand final : public Command {
 public:
  void declare(Options& options) override {
    options.describe(
        "Compare the pictures of traces, folders or files, worst first",
        std::string(
            "Pictures are PNG, BMP, TGA, JPEG or PPM, of the frame's size or a whole multiple of it. They are paired\n"
            "by name, or else by the last number in a name, or else by what they show.\n") +
            kSetSyntax,
        {"glidetrace diff-images good.gtrace bad.gtrace -o report.html",
         "glidetrace diff-images game.gtrace screenshots/ --loose",
         "glidetrace diff-images game.gtrace screenshot.bmp --ignore-region 0,0,80,20"});
    options.required("A", "", name_a_, "A trace, a folder of pictures, or a picture");
    options.required("B", "", name_b_, "The other");
    options.optional("-o,--output", "HTML", report_, "Write a report that holds its pictures");
    criteria_.declare_with_places(options);
    criteria_.declare_depth(options);
    options.choice("--pair", pairing_, {kPairingNames.begin(), kPairingNames.end()}, "How pictures are paired");
    options.number("--worst", worst_, 1, 1000,
                   fmt::format("How many differences are shown (default: {})", kWorstShown));
    raster_.declare(options);
    options.flag("--json", json_, "Print all differences as JSON");
  }

  int run() override {
    const size_t shown = worst_.value_or(kWorstShown);
    Judge judge(criteria_.criteria());
    const std::optional<CallSet> frames = criteria_.frames();
    ProgressBar progress("comparing");
    PictureSource a(path_from_utf8(name_a_), raster_.options(), criteria_.buffer(), progress.sink());
    PictureSource b(path_from_utf8(name_b_), raster_.options(), criteria_.buffer(), progress.sink());
    if (criteria_.buffer() != SurfaceName::kFront && a.reader() == nullptr && b.reader() == nullptr)
      throw Error("--buffer picks a buffer of a trace, and neither side is one");
    std::optional<OutputFile> report;
    if (report_ && is_image_name(path_from_utf8(*report_)))
      throw Error("the report is HTML, and cannot be {}", *report_);
    if (report_) report.emplace(path_from_utf8(*report_));

    if (a.reader() != nullptr && b.reader() != nullptr)
      origins_ = compare_origins(a.path(), b.path(), frames.value_or(CallSet::everything()));
    const auto how = static_cast<Pairing>(std::ranges::find(kPairingNames, pairing_) - kPairingNames.begin());
    pairs_ = pair_pictures(a, b, how, frames, progress.sink());
    const ImageComparison result = compare_images(a, b, pairs_.pairs, judge, report_ ? shown : 0, progress.sink());
    progress.erase();
    for (const TraceReader* reader : {a.reader(), b.reader()}) {
      if (reader != nullptr) report_ending(*reader);
    }
    if (result.compared == 0 && result.differences.empty()) {
      throw Error("nothing was compared: {} and {} have no {}picture", name_a_, name_b_, frames ? "such " : "");
    }
    if (!result.differences.empty() && !judge.criteria().loose && (a.has_lossy_files() || b.has_lossy_files()))
      log::warn("JPEG changes most pixels a little, which --loose overlooks");
    if (report) write_image_report(*report, name_a_, name_b_, result, judge.criteria());
    json_ ? print_as_json(result) : print_as_text(result, a, b, shown);
    return result.differences.empty() ? kExitFine : kExitFindings;
  }

 private:
  static constexpr uint64_t kWorstShown = 20;

  void print_pairing(const PictureSource& a, const PictureSource& b) const {
    if (pairs_.how == Pairing::kFromOne) print("the files count from 1, so number 1 is frame 0\n");
    if (pairs_.how == Pairing::kOrder && pairs_.pairs.size() > 1)
      print("the pictures are paired in the order of their names\n");
    if (pairs_.how != Pairing::kContent) return;
    for (const PicturePair& pair : pairs_.pairs) {
      const PictureLabel found = a.kind() <= b.kind() ? a.label(pair.a.value()) : b.label(pair.b.value());
      print(fmt::format("{} is most like {}\n", printable(pair.label.name), printable(found.text())));
    }
  }

  void print_as_text(const ImageComparison& result, const PictureSource& a, const PictureSource& b,
                     size_t shown) const {
    print(origins_text(origins_));
    print_pairing(a, b);
    if (result.scaled > 0)
      print(fmt::format("{} scaled down to the other side's size\n", counted(result.scaled, "picture")));
    const std::span all(result.differences);
    for (const ImageDifference& each : all.first(std::min(shown, all.size()))) {
      print(fmt::format("{}: {}\n", printable(each.label.text()), each.describe()));
    }
    if (all.size() > shown) print(fmt::format("and {} more\n", all.size() - shown));
    print(summarize(result) + "\n");
  }

  void print_as_json(const ImageComparison& result) const {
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
        item["bits"] = each.is_deep ? 16 : 8;
        item["squared_error"] = each.squared_error;
        item["box"] = {
            {"x", each.box.left}, {"y", each.box.top}, {"width", each.box.width()}, {"height", each.box.height()}};
      }
    }
    Json matches = Json::array();
    for (const PicturePair& pair : pairs_.how == Pairing::kContent ? pairs_.pairs : std::span<const PicturePair>())
      matches.push_back({{"file", pair.label.name}, {"frame", pair.label.number ? Json(*pair.label.number) : Json()}});
    print_json({{"origins", compared_values_json(origins_)},
                {"same", list.empty()},
                {"compared", result.compared},
                {"pairing", kPairingNames[static_cast<size_t>(pairs_.how)]},
                {"matches", matches},
                {"scaled", result.scaled},
                {"differences", list}});
  }

  std::string name_a_;
  std::string name_b_;
  std::optional<std::string> report_;
  CriteriaFlags criteria_;
  std::string pairing_ = "auto";
  std::optional<uint64_t> worst_;
  RasterFlags raster_;
  bool json_ = false;

  std::vector<ComparedValue> origins_;
  PicturePairs pairs_;
};

}  // namespace

std::unique_ptr<Command> make_diff_images_command() { return std::make_unique<DiffImagesCommand>(); }

}  // namespace glidetrace
