#include "tests/iris/guide/scene.h"

namespace glidetrace::iris::guide {

Floats property_list(std::initializer_list<Argument> items) {
  Floats floats;
  for (const Argument& item : items) floats.push_back(static_cast<float>(item.number));
  floats.push_back(0);
  return floats;
}

testing::Matcher<uint32_t> is_about(int red, int green, int blue, int tolerance) {
  const auto channels = [](uint32_t abgr) {
    return Floats{float(abgr & 255), float(abgr >> 8 & 255), float(abgr >> 16 & 255)};
  };
  return testing::ResultOf(channels, are_near({float(red), float(green), float(blue)}, float(tolerance)));
}

testing::Matcher<uint32_t> is_gray(double share) {
  const auto level = static_cast<int>(std::lround(255 * share));
  return is_about(level, level, level);
}

testing::Matcher<Floats> are_near(const Floats& expected, float tolerance) {
  return Pointwise(FloatNear(tolerance), expected);
}

Scene::Scene() {
  gpu_.diagnostics().keep_out_of_log();
  gl(prefposition, {kLeft, kLeft + kSide - 1, kBottom, kBottom + kSide - 1});
  first_window_ = ask(winopen, {"test"});
  gl(color, {1});
}

Scene::~Scene() { EXPECT_THAT(misuses_, IsEmpty()) << testing::PrintToString(gpu_.diagnostics().warnings()); }

Reply Scene::gl(Function function, std::initializer_list<Argument> arguments) {
  using Passing = ValueType::Passing;
  Call call = make_call(function);
  Floats coordinates;
  const Argument* next = arguments.begin();
  size_t word = 0, datum = 0;
  for (const Parameter& parameter : call.signature->parameters) {
    const TypeFacts& type = facts_of(type_of(parameter));
    for (size_t i = 0; i < scalars_of(parameter).size() && next != arguments.end(); ++i, ++word, ++next) {
      const bool is_float = (facts_of(function).floats >> word & 1) != 0;
      call.arguments[word] = is_float ? Word(float(next->number)).bits() : Word(next->number).bits();
    }
    if (next == arguments.end()) break;
    if (type.passing == Passing::kInput) call.data[datum++] = next++->array.value();
    if (type.passing == Passing::kVertices) {
      const Bytes words = next++->array.value();
      call.vertices = {coordinate_fields(type.count), uint32_t(words.size() / 4 / type.count), words};
    } else if (type.passing == Passing::kVertex) {
      while (next != arguments.end()) coordinates.push_back(float(next++->number));
      call.vertices = {coordinate_fields(coordinates.size()), 1, std::as_bytes(std::span(coordinates))};
    }
  }
  EXPECT_EQ(next, arguments.end()) << call.signature->name << " takes fewer arguments";
  const Answer answer = gpu_.execute(call);
  for (const Misuses::Entry& entry : gpu_.misuses_of_last_call()) misuses_.push_back(entry.kind);
  return {static_cast<int32_t>(answer.result), {answer.output.begin(), answer.output.end()}};
}

Kinds Scene::misuses_of(Function function, std::initializer_list<Argument> arguments) {
  gl(function, arguments);
  return take_misuses();
}

void Scene::configure(std::initializer_list<Function> modes) {
  for (const Function mode : modes) gl(mode);
  gl(gconfig);
  gpu_.state().window()->draws_rgb() ? gl(cpack, {0xFFFFFFFF}) : gl(color, {1});
}

void Scene::use_two_matrices() {
  gl(mmode, {kMVIEWING});
  gl(loadmatrix, {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1});
  gl(ortho, {-0.5, kSide - 0.5, -0.5, kSide - 0.5, -100, 100});
}

void Scene::primitive(Function begin, const Floats& corners, float z) {
  gl(begin);
  for (size_t i = 0; i < corners.size(); i += 2) gl(v3f, {corners[i], corners[i + 1], z});
  gl(static_cast<Function>(static_cast<int>(begin) + 1));
}

void Scene::box(float left, float bottom, float right, float top, float z) {
  primitive(bgnpolygon, {left, bottom, right, bottom, right, top, left, top}, z);
}

int32_t Scene::z_at(int x, int y) {
  gl(readsource, {kSRC_ZBUFFER});
  const uint32_t bits = stored(x, y);
  gl(readsource, {kSRC_AUTO});
  EXPECT_EQ(bits >> 24, 0);
  return static_cast<int32_t>(bits << 8) >> 8;
}

uint32_t Scene::seen(int x, int y) {
  const Surface screen = gpu_.finished().surface(SurfaceName::kFront);
  return to_abgr(screen.color_at(x, screen.size().height - 1 - y)) & ~kOpaque;
}

Rows Scene::sketch(int width, int height) {
  const Words pixels = gl(lrectread, {0, 0, width - 1, height - 1}).as<uint32_t>();
  Rows rows(height);
  for (size_t i = 0; i < pixels.size(); ++i) {
    rows.at(height - 1 - i / width) += (pixels[i] & ~kOpaque) == 0 ? '.' : "0123456789abcdef"[pixels[i] & 15];
  }
  return rows;
}

int Scene::count_drawn() {
  int count = 0;
  for (const std::string& row : sketch(kSide, kSide)) count += kSide - int(std::ranges::count(row, '.'));
  return count;
}

}  // namespace glidetrace::iris::guide
