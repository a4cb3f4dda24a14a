#include <random>

#include "tests/backend/random_calls.h"
#include "tests/contracts/subjects.h"

namespace glidetrace {
namespace {

using enum Function;

constexpr uint32_t kSmallSide = 96;

// Runs each call as it is added, since the sizes of later ones depend on the state.
class Author {
 public:
  Author(const Header& header, uint32_t seed, uint32_t wild_percent)
      : api_(header.api),
        seed_(seed),
        gpu_(api_, Board::decode(header.board), kNoDrawing),
        random_(gpu_, seed, wild_percent) {
    gpu_.diagnostics().keep_out_of_log();
  }

  void add(Function function, std::initializer_list<Word> arguments = {}) { add(make_call(api_, function, arguments)); }
  void add_random(Function function) { add(*random_.make(*find_signature(api_, function))); }
  void add_random(const std::vector<const Signature*>& from) { add(*random_.make(random_.pick(from))); }
  void open_window() {
    constexpr std::array kFormats{5, 4, 8, 9};  // 8888, 1555, 8888 with two samples, and 565 with four
    if (gpu_.state().board.offers(api_, grSstWinOpenExt)) {
      add(grSstWinOpenExt, {0, 0, 0, seed_ % 4, seed_ % 2, kFormats[seed_ % 4], 2 + seed_ / 2 % 2, 1});
    } else {
      add(grSstWinOpen, {0, 0, 0, seed_ % 4, seed_ % 2, 2 + seed_ / 2 % 2, 1});
    }
  }
  void choose_small_screen() {
    const VideoTiming timing{{}, kSmallSide, kSmallSide};
    add(make_call(api_, grSstVidMode, {0}, bytes_of(timing)));
  }
  // With the state as it is, but for what says where the triangle lies.
  void cover_screen() {
    if (api_ == Api::kGlide3) add(grCoordinateSpace, {CoordinateSpace::kWindow});
    add(grCullMode, {CullMode::kDisable});
    constexpr float kFar = 4 * kSmallSide;
    const std::array corners{-1.0F, -1.0F, kFar, -1.0F, -1.0F, kFar};
    Call call = make_call(api_, grDrawTriangle);
    call.vertices = {{Field::kX, Field::kY}, 3, std::as_bytes(std::span(corners))};
    add(call);
  }
  bool has_small_window() const { return gpu_.state().open && gpu_.state().screen().width <= 640; }
  Program take() { return std::move(program_); }

 private:
  void add(Call call) {
    call.changes_screen = gpu_.changes_screen(call);
    gpu_.execute(call);
    call.ends_frame = call.kind() == Kind::kSwap && gpu_.state().open;
    program_.emplace_back(call);
  }

  Api api_;
  uint32_t seed_;
  GlideGpu gpu_;
  RandomCalls random_;
  Program program_;
};

Program tame_program(const Header& header, uint32_t seed, int frames) {
  Author author(header, seed, 0);
  // Two things are not recreated: a strip in the middle, and what the colour iterators were last left with.
  const Board board = Board::decode(header.board);
  const auto calls = entry_points(header.api, [&](const Signature& each) {
    return board.offers(header.api, function_of(each)) && each.kind > Kind::kControl && each.kind < Kind::kSwap &&
           function_of(each) != grAlphaControlsITRGBLighting;
  });
  const auto draws = entry_points(header.api, [](const Signature& each) { return each.kind == Kind::kDraw; });
  author.add(grGlideInit);
  author.open_window();
  for (int frame = 0; frame < frames; ++frame) {
    if (board.offers(header.api, grAuxBufferExt) && frame % 2 == 0) author.add(grRenderBuffer, {BufferName::kBack});
    if (frame % 2 == 0) author.add_random(grBufferClear);  // The others show what was drawn before them.
    for (int i = 0; i < 200; ++i) author.add_random(i % 4 == 0 ? draws : calls);
    author.add_random(grLfbWriteRegion);
    if (header.api == Api::kGlide3) author.add(grDrawVertexArray, {Primitive::kTriangleStrip, 0});
    author.add(grBufferSwap, {0});
  }
  return author.take();
}

Program wild_program(const Header& header, uint32_t seed) {
  Author author(header, seed, 4 + 8 * (seed % 4));
  const auto all = entry_points(header.api, [](const Signature&) { return true; });
  for (size_t i = 0; i < 12 * all.size(); ++i) {
    if (i > all.size() && !author.has_small_window()) {
      author.add(grSstVidMode);
      author.open_window();
    }
    author.add_random(all);
  }
  return author.take();
}

Program long_program(const Header& header, uint32_t seed, int frames) {
  Author author(header, seed, 0);
  std::mt19937 random(seed);
  const Board board = Board::decode(header.board);
  const auto offers = [&](Function function) { return board.offers(header.api, function); };
  const auto calls = entry_points(header.api, [&](const Signature& each) {
    const bool leads_to_texture = function_of(each) == grTextureBufferExt || function_of(each) == grTextureAuxBufferExt;
    return offers(function_of(each)) && each.kind > Kind::kControl && each.kind < Kind::kSwap &&
           (!leads_to_texture || seed % 3 == 0);
  });
  const auto draws = entry_points(header.api, [](const Signature& each) { return each.kind == Kind::kDraw; });
  const auto perhaps = [&, in_ten = 10 - seed / 4 % 4](Function function, std::initializer_list<Word> arguments) {
    if (offers(function) && random() % 10 < in_ten) author.add(function, arguments);
  };
  author.add(grGlideInit);
  author.choose_small_screen();
  author.open_window();
  for (int frame = 0; frame < frames; ++frame) {
    const bool paints = seed / 16 % 2 == 1;
    perhaps(grRenderBuffer, {BufferName::kBack});
    perhaps(grAuxBufferExt, {BufferName::kAux});
    perhaps(grClipWindow, {0, 0, kSmallSide, kSmallSide});
    perhaps(grDepthBufferMode, {DepthMode::kDisable});
    perhaps(grColorMask, {!paints, !paints});
    perhaps(grDepthBufferMode, {DepthMode::kZ});
    perhaps(grDepthMask, {true});
    perhaps(grTBufferWriteMaskExt, {0xFF});
    perhaps(grStencilMaskExt, {0xFF});
    if (offers(grBufferClearExt)) author.add(grEnable, {Capability::kStencil});
    if (seed % 7 != 6) author.add_random(offers(grBufferClearExt) ? grBufferClearExt : grBufferClear);
    if (paints) {
      if (offers(grBufferClearExt)) author.add(grDisable, {Capability::kStencil});
      perhaps(grDisableAllEffects, {});
      perhaps(grStippleMode, {StippleMode::kDisable});
      perhaps(grColorMask, {true, offers(grBufferClearExt)});
      author.cover_screen();
    }
    for (int i = 0; i < 40; ++i) author.add_random(i % 4 == 0 ? draws : calls);
    author.add(grBufferSwap, {0});
  }
  return author.take();
}

}  // namespace

std::vector<Subject> glide_subjects() {
  std::vector<Subject> subjects;
  for (const Api api : {Api::kGlide2, Api::kGlide3}) {
    Board later = Board::parse(api == Api::kGlide2 ? "banshee" : "voodoo5,dither=4x4");
    if (api == Api::kGlide2) later.add({Extension::kGlide211});
    for (const Board& board : {Board::parse("voodoo1"), Board::parse("voodoo2,tmus=3"), later}) {
      subjects.push_back({fmt::format("{}_{}", family(api).word, chip_name(board.chip)),
                          {.api = api, .board = board.encode()},
                          tame_program,
                          wild_program,
                          long_program});
    }
  }
  return subjects;
}

}  // namespace glidetrace
