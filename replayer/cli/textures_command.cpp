#include <fmt/format.h>

#include "replayer/cli/frame_choice.h"
#include "replayer/output/call_text.h"
#include "replayer/output/json.h"

namespace glidetrace {
namespace {

class TexturesCommand final : public Command {
 public:
  void declare(Options& options) override {
    options.describe(
        "List what is in texture memory, the call that downloaded each texture, and the draws that use it",
        "The draws are those of the same frame, by their first calls. export writes textures as pictures.",
        {"glidetrace textures game.gtrace --frame 120", "glidetrace textures game.gtrace --call 5120 --json"});
    options.required("FILE", "", file_, "The trace");
    choice_.declare(options);
    options.flag("--json", json_, "Print JSON");
  }

  int run() override {
    const Path trace = path_from_utf8(file_);
    const ViewRequest request = choice_.load(trace, {});
    const RecordedFrame& frame = *request.frame;
    const FrameView view = FrameViewer(TraceFile(trace).header(), {}).view(request, nullptr);
    const Explainer& words = explainer(frame.api());
    Json list = Json::array();
    const bool has_addresses = words.vocabulary().has_texture_addresses;
    const auto place = [&](auto unit, auto address, auto index) {
      return has_addresses ? fmt::format("{:>3}  {:>9}", unit, address) : fmt::format("{:>5}", index);
    };
    if (!json_)
      print(fmt::format(kRow, place("TMU", "address", "index"), "size", "levels", "format", "download", "draws", ""));
    for (const StoredTexture& texture : words.resident_textures(*view.after.state)) {
      const StoredTexture::Level& top = texture.levels[0];
      const auto [width, height] = top.size;
      const uint64_t download = view.after.provenance.download_call(texture.memory(), top.serial);
      const std::string format = scalar_text(frame.api(), words.vocabulary().texture_format, texture.format);
      std::vector<uint64_t> users;
      for (const Draw* draw : frame.draws_using(texture)) users.push_back(frame.calls.number(draw->records.first));
      list.push_back(has_addresses ? Json{{"tmu", texture.unit}, {"address", top.address}}
                                   : Json{{"index", int32_t(top.address)}});
      list.back().update({{"width", width},
                          {"height", height},
                          {"levels", texture.levels.size()},
                          {"format", format},
                          {"download", download},
                          {"intact_bytes", texture.intact_bytes()},
                          {"partly_overwritten", texture.partly_overwritten},
                          {"draws", users}});
      if (json_) continue;
      print(fmt::format(kRow, place(texture.unit, fmt::format("{:#08x}", top.address), int32_t(top.address)),
                        fmt::format("{}x{}", width, height), texture.levels.size(), format, download,
                        users.empty() ? "none" : fmt::to_string(fmt::join(users, " ")),
                        texture.partly_overwritten ? "  (partly overwritten)" : ""));
    }
    if (json_)
      print_json({{"frame", frame.number}, {"call", frame.calls.number(request.records.last)}, {"textures", list}});
    return kExitFine;
  }

 private:
  static constexpr std::string_view kRow = "{}  {:>7}  {:>6}  {:<28}  {:>8}  {}{}\n";

  std::string file_;
  FrameChoice choice_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_textures_command() { return std::make_unique<TexturesCommand>(); }

}  // namespace glidetrace
