#include "tests/iris/random_programs.h"

#include <random>

#include "backend/iris/iris_gpu.h"
#include "tests/iris/random_calls.h"

namespace glidetrace::iris {
namespace {

constexpr Size kSmallScreen{96, 80};
constexpr Size kSmallWindow = RandomIrisCalls::kWindow;

template <class Accept>
std::vector<Function> functions_where(Accept accept) {
  std::vector<Function> functions;
  for (const Signature* each : kFamily.signatures) {
    if (accept(*each, facts_of(function_of(*each)))) functions.push_back(function_of(*each));
  }
  return functions;
}

// Any state call but those that as a rule leave nothing to be seen, and those that wait for a gconfig or a winopen.
bool is_tame_setting(const Signature& signature, const FunctionFacts& facts) {
  using enum Function;
  constexpr std::array kHiding{perspective, window, ortho, ortho2, lookat, polarview, loadmatrix, blankscreen};
  const bool is_for_later =
      (facts.base >= prefposition && facts.base <= imakebackground) || (facts.base >= RGBmode && facts.base <= acsize);
  return signature.kind == Kind::kState && function_of(signature) == facts.base && !is_for_later &&
         std::ranges::find(kHiding, facts.base) == kHiding.end();
}

// Each is a whole figure by itself.
bool is_figure(const Signature& signature, const FunctionFacts& facts) {
  using enum Function;
  return signature.kind == Kind::kDraw &&
         ((facts.base >= rect && facts.base <= draw) || (facts.base >= rmv && facts.base <= rdr) ||
          (facts.base >= poly && facts.base <= splf) || facts.base == crv || facts.base == patch);
}

// Runs each call as it is added, since the sizes of later ones depend on the state.
class IrisAuthor {
  using enum Function;

 public:
  IrisAuthor(const Header& header, uint32_t seed, uint32_t wild_percent)
      : seed_(seed),
        gpu_(Board::decode(header.board), kNoDrawing),
        random_([bits = std::mt19937(seed)](uint32_t limit) mutable { return uint32_t(bits() % limit); },
                wild_percent) {
    gpu_.diagnostics().keep_out_of_log();
  }

  std::vector<OwnedCall> write_tame(int frames) {
    open_windows();
    for (int frame = 0; frame < frames; ++frame) {
      for (const int32_t id : windows_) {
        add(winset, {id});
        if (frame % 2 == 0) start_afresh(1);  // The others show what was drawn before them.
        for (int i = 0; i < 60; ++i) add_anything();
        add_one_of_each_source();
        if (id != windows_.back()) add(swapbuffers);
      }
      end_frame();
    }
    return std::move(program_);
  }

  std::vector<OwnedCall> write_wild() {
    const std::vector all = functions_where([](const Signature&, const FunctionFacts&) { return true; });
    for (size_t i = 0; i < 8 * all.size(); ++i) {
      const Size picture = gpu_.state().screen();
      if (i > all.size() &&
          (!gpu_.state().open || picture.width * picture.height > 4 * kSmallScreen.width * kSmallScreen.height)) {
        add(gexit);
        open_windows();
      }
      if (i % 8 == 0) add_anything();
      add(i < all.size() ? all[i] : random_.pick(all));
    }
    return std::move(program_);
  }

  std::vector<OwnedCall> write_long(int frames) {
    open_windows();
    for (int frame = 0; frame < frames; ++frame) {
      for (const int32_t id : windows_) {
        add(winset, {id});
        if (seed_ % 7 != 6) start_afresh(1 + int(seed_ / 4 % 4) / 2 * 20);
        for (int i = 0; i < 10; ++i) add_anything();
        if (id != windows_.back()) add(swapbuffers);
      }
      end_frame();
    }
    return std::move(program_);
  }

 private:
  bool is_rgb() const { return seed_ % 2 == 1; }
  bool is_double() const { return seed_ / 2 % 2 == 1; }

  void record(Call call) {
    call.changes_screen = gpu_.changes_screen(call);
    gpu_.execute(call);
    program_.emplace_back(call);
  }

  // Arguments that are not given are random.
  void add(Function function, std::initializer_list<Word> given = {}) {
    const Window* current = gpu_.state().window();
    const OwnedCall made = random_.make(function, current ? current->modes.pixel_modes : PixelModes(), given);
    Call call = *made;
    call.is_stored = object_ && facts_of(function).where == Where::kListed;
    if (call.is_stored) object_->push_back(made);
    record(call);
  }
  void add_each(std::initializer_list<Function> functions) {
    for (const Function function : functions) add(function);
  }
  void add_one_of(std::initializer_list<Function> functions) { add(random_.pick(std::span(functions))); }

  void open_windows() {
    windows_.clear();
    for (int i = 0; i < (seed_ % 3 == 2 ? 2 : 1); ++i) {
      add(prefposition, {3 + 30 * i, 2 + 30 * i + kSmallWindow.width, 5 + 9 * i, 4 + 9 * i + kSmallWindow.height});
      add(winopen);
      if (gpu_.state().window() == nullptr) continue;
      windows_.push_back(gpu_.state().window()->id);
      add(is_rgb() != (i == 1) ? RGBmode : seed_ % 8 == 4 ? multimap : cmode);
      add(is_double() ? doublebuffer : singlebuffer);
      add_each({overlay, underlay, stensize, acsize, gconfig});
      add(mmode, {random_.one_in(4) ? MatrixMode::kMSINGLE : MatrixMode::kMVIEWING});
    }
    for (int index = 1; index <= 3; ++index) {
      for (const Function function : {deflinestyle, defpattern, defrasterfont, defbasis, texdef2d, tevdef})
        add(function, {index});
      for (const Definition kind : {Definition::kDEFMATERIAL, Definition::kDEFLIGHT, Definition::kDEFLMODEL})
        add(lmdef, {kind, index});
    }
    add_each({curvebasis, patchbasis});
  }

  void end_frame() {
    Call call = gpu_.state().maps.changes_with_time() && random_.one_in(3)
                    ? make_call(passRetraces, {random_.between(1, 9)})
                    : make_call(is_double() ? swapbuffers : gsync);
    call.ends_frame = true;
    record(call);
  }

  // Undoes what could hide all that is drawn. Each step is left out one time in `lapses`, unless that is 1.
  void draw_plainly(int lapses = 1) {
    const auto step = [&](Function function, std::initializer_list<Word> given = {}) {
      if (lapses == 1 || !random_.one_in(lapses)) add(function, given);
    };
    step(drawmode, {DrawMode::kNORMALDRAW});
    step(reshapeviewport);
    step(backbuffer, {true});
    step(is_rgb() ? wmpack : writemask, {is_rgb() ? -1 : 0xFFF});
    for (const Function function : {setpattern, zdraw, stencil, frontface, backface}) step(function, {0});
    step(zwritemask, {0xFFFFFF});
    step(swritemask, {0xFF});
    step(zfunction, {ZFunction::kZF_LEQUAL});
    step(afunction, {0, AlphaFunction::kAF_ALWAYS});
    step(logicop, {LogicOperation::kLO_SRC});
    const Window* current = gpu_.state().window();
    if (current != nullptr && !current->modes.transforms.is_single()) add(mmode, {MatrixMode::kMVIEWING});
    add(loadmatrix);
    add(ortho2, {-0.5F, kSmallWindow.width - 0.5F, -0.5F, kSmallWindow.height - 0.5F});
  }

  void start_afresh(int lapses) {
    draw_plainly(lapses);
    for (const DrawMode mode : {DrawMode::kOVERDRAW, DrawMode::kUNDERDRAW, DrawMode::kPUPDRAW}) {
      add(drawmode, {mode});
      add(writemask, {0xFF});
      add(color, {0});
      add(clear);
    }
    add(drawmode, {DrawMode::kNORMALDRAW});
    add_color();
    if (random_.one_in(2)) {
      add(czclear);
    } else {
      add_each({clear, zclear});
    }
    add(sclear);
    add(acbuf, {Accumulation::kAC_CLEAR});
  }

  void add_color() {
    const Window* current = gpu_.state().window();
    if (current != nullptr && current->draws_rgb()) return add_one_of({cpack, RGBcolor, c3f, c4f, c4s, c3i});
    add_one_of({color, colorf});
  }

  void add_primitive(Function begin, Function end, int count) {
    add(begin);
    for (int i = 0; i < count; ++i) {
      if (random_.one_in(2)) add_color();
      add_one_of({n3f, n3f, t2f, t3d});
      if (begin == bgntmesh && i > 1 && random_.one_in(4)) add(swaptmesh);
      add_one_of({v2f, v3f, v3f, v4f, v2i, v3d});
    }
    add(end);
  }

  void add_surface() {
    add(bgnsurface);
    add(nurbssurface, {8, 5, 0, 0, 4, 2, PointType::kN_V3D});
    if (random_.one_in(2)) add(nurbssurface, {4, 4, 0, 0, 2, 2, PointType::kN_C4D});
    if (random_.one_in(2)) add_each({bgntrim, pwlcurve, nurbscurve, endtrim});
    add(endsurface);
  }

  // Turns on what takes several calls.
  void add_effect() {
    const int index = random_.between(1, 3);
    switch (random_.between(0, 3)) {
      case 0:
        for (const LightingTarget target :
             {LightingTarget::kMATERIAL, LightingTarget::kLMODEL, LightingTarget::kLIGHT1}) {
          add(lmbind, {target, index});
        }
        return;
      case 1:
        add(texbind, {0, random_.between(0, 2)});  // The third is never bound here.
        return add(tevbind, {0, index});
      case 2: return add(texdef2d, {index});
      default: return add(stencil, {true, index, StencilFunction::kSF_NOTEQUAL});
    }
  }

  void add_object() {
    if (object_) return;
    add(makeobj, {1});
    object_.emplace();
    for (int i = 0; i < 3; ++i) add_anything();
    const std::vector<OwnedCall> stored = *std::exchange(object_, std::nullopt);
    add(closeobj);
    if (random_.one_in(4)) return;
    const auto depth = uint8_t(random_.between(1, 2));
    Call calling = make_call(callobj, {1});
    for (; calling.depth < depth; ++calling.depth) record(calling);
    for (const OwnedCall& each : stored) {
      Call played = *each;
      played.depth = depth;
      record(played);
    }
  }

  void add_anything() {
    static const std::vector kSettings = functions_where(is_tame_setting);
    static const std::vector kFigures = functions_where(is_figure);
    switch (random_.between(0, 23)) {
      case 0: return add_primitive(bgnpolygon, endpolygon, random_.between(3, 5));
      case 1: return add_primitive(bgntmesh, endtmesh, 5);
      case 2: return add_primitive(bgnqstrip, endqstrip, 6);
      case 3: return add_primitive(bgnclosedline, endclosedline, 3);
      case 4: return add_each({pmv2, pdr, rpdr2i, pdr2s, pclos});
      case 5: return add_each({cmov2, charstr});
      case 6: return add_one_of({rectwrite, lrectwrite, rectcopy, writepixels, writeRGB, lrectread, acbuf});
      case 7: return random_.one_in(3) ? add_surface() : add_object();
      case 8: return random_.one_in(2) ? draw_plainly() : add_color();
      case 9:
      case 10: return add_effect();
      case 11:
      case 12:
      case 13: return add(random_.pick(kFigures));
      default: return add(random_.pick(kSettings));
    }
  }

  void add_one_of_each_source() {
    if (random_.one_in(2)) return;
    draw_plainly();
    add_primitive(bgnpoint, endpoint, 80);
    add_primitive(bgnline, endline, 4);
    add_each({cmov2, charstr, lrectwrite, mapcolor, mapcolor});
  }

  uint32_t seed_;
  IrisGpu gpu_;
  RandomIrisCalls random_;
  std::vector<int32_t> windows_;
  std::optional<std::vector<OwnedCall>> object_;  // the one that is open
  std::vector<OwnedCall> program_;
};

}  // namespace

Header small_screen_header() { return {.api = Api::kIris, .board = Board{kSmallScreen, kSmallWindow}.encode()}; }

std::vector<OwnedCall> tame_program(const Header& header, uint32_t seed, int frames) {
  return IrisAuthor(header, seed, 0).write_tame(frames);
}

std::vector<OwnedCall> wild_program(const Header& header, uint32_t seed) {
  return IrisAuthor(header, seed, 4 + 8 * (seed % 4)).write_wild();
}

std::vector<OwnedCall> long_program(const Header& header, uint32_t seed, int frames) {
  return IrisAuthor(header, seed, 0).write_long(frames);
}

}  // namespace glidetrace::iris
