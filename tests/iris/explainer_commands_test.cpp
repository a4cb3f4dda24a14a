#include <numbers>

#include "replayer/output/image_file.h"
#include "replayer/output/output_file.h"
#include "replayer/output/png.h"
#include "tests/iris/explainer_trace.h"

namespace glidetrace::iris {
namespace {

using testing::HasSubstr;
using testing::Not;

class IrisState : public ExplainedTrace {
 protected:
  Json value_of(const std::string& name) { return item(report("state t")["state"], "name", name); }
};

TEST_F(IrisState, ShowsTheMatrixStackWithTheCallsThatSetIt) {
  open_window();
  use_eye_coordinates();
  add(translate, {1.0F, 2.0F, 3.0F});
  const uint64_t push = add(pushmatrix);
  const uint64_t last = add(scale, {2.0F, 2.0F, 2.0F});
  const Json top = value_of("ModelView matrix"), stack = value_of("ModelView stack");
  EXPECT_EQ(top["value"], "[2 0 0 0; 0 2 0 0; 0 0 2 0; 1 2 3 1]");
  EXPECT_EQ(top["set_by"]["call"], last);
  EXPECT_EQ(stack["value"], "1 pushed, [1 0 0 0; 0 1 0 0; 0 0 1 0; 1 2 3 1]");
  EXPECT_EQ(stack["set_by"]["call"], push);
  EXPECT_THAT(output("state t"), HasSubstr("ModelView matrix:  (through scale)\n             2  0  0  0\n"));
}

TEST_F(IrisState, AColourIsSetByTheLastCallEvenIfThatChangedNothing) {
  open_window();
  add(cpack, {kRed});
  const uint64_t again = add(c3f, {1.0F, 0.0F, 0.0F});
  EXPECT_EQ(value_of("cpack")["value"], "0xff0000ff");
  EXPECT_EQ(value_of("cpack")["set_by"]["call"], again);
}

TEST_F(IrisState, ShowsWhatIsBoundAndWhatLmcolorMadeOfIt) {
  open_window();
  use_eye_coordinates();
  add(rotate, {900, 'y'});
  switch_light_on();
  add(lmcolor, {ColorTarget::kLMC_DIFFUSE});
  const uint64_t tint = add(cpack, {kGreen});
  EXPECT_THAT(value_of("lmbind(MATERIAL)")["value"].get<std::string>(), HasSubstr("AMBIENT 0 0 1, DIFFUSE 0 1 0"));
  EXPECT_EQ(value_of("lmbind(MATERIAL)")["set_by"]["call"], tint);
  EXPECT_THAT(value_of("lmbind(LIGHT1)")["value"].get<std::string>(),
              HasSubstr("POSITION 0 0 1 0, in eye coordinates 1 0 0 0"));
  EXPECT_EQ(value_of("lmbind(LIGHT0)")["value"], "none");
  EXPECT_EQ(report("state t")["formulas"]["color"], "emission + scene ambient + LIGHT1");
}

TEST_F(IrisState, ADumpNamesThePropertiesOfADefinitionButNotTheirValues) {
  constexpr std::array<float, 5> kSampling{0x100, 0x110, 0x310, 0x302, 0};
  open_window();
  switch_light_on();
  add(make_call(texdef2d, {1, 4, 1, 1, 5}, {bytes_of(kRed), bytes_of(kSampling)}));
  EXPECT_THAT(output("dump t"), HasSubstr("[DIFFUSE, 1, 0, 0, AMBIENT, 0, 0, 1, LMNULL]"));
  EXPECT_THAT(output("dump t"), HasSubstr("[TX_MINFILTER, TX_POINT, TX_WRAP_S, TX_CLAMP, TX_NULL]"));
}

TEST_F(IrisState, SumsUpTheRampsOfTheColourMap) {
  open_window(cmode);
  for (int i = 0; i < 64; ++i) add(mapcolor, {1024 + i, 4 * i, 10, 0});
  const uint64_t last = add(mapcolor, {2000, 1, 2, 3});
  EXPECT_EQ(value_of("colour map")["lines"],
            Json({"1024-1087  a ramp from #000a00 to #fc0a00", "     2000  #010203", "   others  as IRIX loads them"}));
  EXPECT_EQ(value_of("colour map")["set_by"]["call"], last);
  EXPECT_EQ(value_of("overlay map")["set_by"], Json());
}

using IrisHistory = ExplainedTrace;

TEST_F(IrisHistory, StartsAtTheVertexAndGivesEachLightsShare) {
  open_window();
  use_eye_coordinates();
  switch_light_on();
  add(translate, {20.0F, 30.0F, 0.0F});
  add(n3f, {0.0F, 0.6F, 0.8F});
  square(0, 0, 40);
  add(swapbuffers);
  const Json stages = history_at(30, 50)["events"].back()["stages"];
  EXPECT_EQ(item(stages, "stage", "v2 object")["detail"], "40 40 0");
  EXPECT_EQ(item(stages, "stage", "v2 eye")["detail"], "60 70 0");
  EXPECT_THAT(item(stages, "stage", "v2 window")["detail"].get<std::string>(), HasSubstr("60.00 70.00"));
  EXPECT_EQ(item(stages, "stage", "v2 ambient")["rgba"], Json({0, 0, 51, 255}));
  EXPECT_EQ(item(stages, "stage", "v2 LIGHT1")["rgba"], Json({204, 0, 0, 255}));
  EXPECT_EQ(item(stages, "stage", "iterated")["rgba"], Json({204, 0, 51, 255}));
}

TEST_F(IrisHistory, GivesTheSignedZOfATestThatFails) {
  open_window();
  use_eye_coordinates();
  add(zbuffer, {true});
  add(czclear, {kBlue, -5});
  square(10, 10, 40, -5);
  add(swapbuffers);
  const Json history = history_at(20, 30);
  EXPECT_EQ(history["events"].back()["rejected_by"], "depth");
  EXPECT_THAT(history["events"].back()["stages"].back()["detail"].get<std::string>(), testing::EndsWith("<= -5 fails"));
  EXPECT_EQ(history["end"]["z"], -5);
  EXPECT_EQ(history["end"]["abgr8888"].get<uint32_t>() & ~kOpaque, 0xFF0000);
}

TEST_F(IrisHistory, FollowsAnIndexThroughItsWritemaskAndTheMap) {
  open_window(cmode);
  add(color, {1});
  add(clear);
  add(writemask, {2});
  add(color, {6});
  square(10, 10, 40);
  const uint64_t change = add(mapcolor, {3, 10, 20, 30});
  add(swapbuffers);
  const Json events = history_at(20, 30)["events"];
  ASSERT_EQ(events.size(), 3);
  EXPECT_EQ(item(events[1]["stages"], "stage", "writemask")["detail"], "index 3, under 0x2");
  EXPECT_EQ(item(events[1]["stages"], "stage", "colour map")["rgba"], Json({255, 255, 0, 255}));
  EXPECT_EQ(events[2]["call"], change);
  EXPECT_EQ(events[2]["source"], "color_map");
  EXPECT_THAT(output("history t --pixel 20,69"), HasSubstr("recoloured: rgb 10 20 30"));
}

// A blue frame. Object 1 draws a red square, and plays object 2, which draws a green one.
class IrisObjects : public ExplainedTrace {
 protected:
  IrisObjects() {
    open_window();
    make_object(2, [&] { add(cpack, {kGreen}); });
    add(cpack, {kBlue});
    add(clear);
    outer_ = play_object(1, [&] {
      add(cpack, {kRed});
      red_ = square(10, 10, 20);
      inner_ = play_object(2, [&] {
        add(cpack, {kGreen});
        green_ = square(50, 50, 20);
      });
    });
    add(swapbuffers);
  }

  uint64_t outer_ = 0, inner_ = 0, red_ = 0, green_ = 0;
};

TEST_F(IrisObjects, ADumpIndentsWhatIsPlayedAndMarksWhatIsStored) {
  const std::string text = output("dump t");
  EXPECT_THAT(text, HasSubstr("\n6 cpack(color = 0xff00ff00)  // stored\n"));
  EXPECT_THAT(text, HasSubstr(fmt::format("\n{}   callobj(object = 2)\n{}     cpack(", inner_, inner_ + 1)));
  const Json calls = report("dump t");
  EXPECT_EQ(calls[6]["stored"], true);
  EXPECT_EQ(calls[green_]["depth"], 2);
  EXPECT_FALSE(calls[outer_].contains("depth"));
}

TEST_F(IrisObjects, AHistoryNamesTheCallAndTheObjectsAroundIt) {
  const Json event = history_at(55, 60)["events"].back();
  EXPECT_EQ(event["call"], green_);
  EXPECT_EQ(event["played_by"], Json::parse(fmt::format(R"([{{"call": {}, "function": "callobj", "list": 2}},
                                                           {{"call": {}, "function": "callobj", "list": 1}}])",
                                                        inner_, outer_)));
  EXPECT_THAT(output("history t --pixel 55,39 --brief"), HasSubstr("in callobj(2)"));
}

TEST_F(IrisObjects, WithoutACallobjLeavesOutAllThatItPlays) {
  output(fmt::format("edit t -o inner --without {}", inner_));
  output(fmt::format("edit t -o outer --without {}", outer_));
  EXPECT_EQ(rgb_at(15, 20, "inner"), Json({255, 0, 0}));
  EXPECT_EQ(rgb_at(55, 60, "inner"), Json({0, 0, 255}));
  EXPECT_EQ(rgb_at(15, 20, "outer"), Json({0, 0, 255}));
  EXPECT_EQ(rgb_at(55, 60, "outer"), Json({0, 0, 255}));
}

TEST_F(IrisObjects, WithoutAnEndLeavesOutItsWholePrimitive) {
  EXPECT_EQ(report(fmt::format("edit t -o out --without {}", red_))["edits"][0]["calls"], 6);
  EXPECT_THAT(run("glidetrace lint out").out, Not(HasSubstr("primitive")));
  EXPECT_EQ(rgb_at(15, 20, "out"), Json({0, 0, 255}));
}

TEST_F(IrisObjects, CallsThatAnEditPutsIntoAnObjectArePartOfIt) {
  output(fmt::format("edit t -o out --set {}:cpack=0xffffffff", inner_));
  const Json history = history_at(55, 60, "out");
  EXPECT_EQ(history["end"]["rgb"], Json({255, 255, 255}));
  EXPECT_EQ(history["events"].back()["played_by"].size(), 2);
}

TEST_F(IrisObjects, AViewOfACallobjEndsWithWhatItPlays) {
  EXPECT_EQ(report(fmt::format("view t --call {} -o out.png", outer_))["call"], green_);
}

// Two triangles with a colour for each vertex, and then a square in the last of those.
class IrisDraws : public ExplainedTrace {
 protected:
  IrisDraws() {
    open_window();
    first_ = add(bgntmesh);
    for (const auto& [x, y] : {std::pair{0.0F, 0.0F}, {40.0F, 0.0F}, {0.0F, 40.0F}, {40.0F, 40.0F}}) {
      add(cpack, {y == 0 ? kRed : kGreen});
      vertex(x, y);
    }
    last_ = add(endtmesh);
    add(shademodel, {ShadeModel::kFLAT});
    square(50, 50, 20);
    add(swapbuffers);
  }

  uint64_t first_ = 0, last_ = 0;
};

TEST_F(IrisDraws, TheColoursOfVerticesDoNotEndADraw) {
  const Json rows = report("stats t --draws")["draws"];
  ASSERT_EQ(rows.size(), 2);
  EXPECT_EQ(rows[0]["triangles"], 2);
  EXPECT_EQ(rows[1]["first_call"], last_ + 1);
  EXPECT_THAT(output("stats t"), Not(testing::ContainsRegex("chroma|LFB")));
}

TEST_F(IrisDraws, AColourThatIsSetForADrawHoldsForAllItsVerticesAndNoLonger) {
  output(fmt::format("edit t -o out --set {}:cpack=0xffff0000", last_));
  EXPECT_EQ(rgb_at(5, 5, "out"), Json({0, 0, 255}));
  EXPECT_EQ(rgb_at(35, 35, "out"), Json({0, 0, 255}));
  EXPECT_EQ(rgb_at(55, 60, "out"), Json({0, 255, 0}));
}

TEST_F(IrisDraws, AChangeOfStatePutsNoCallWithinAPrimitive) {
  output(fmt::format("edit t -o out --set {}:frontface=TRUE", first_));
  EXPECT_EQ(report("lint out")["findings"], Json::array());
  EXPECT_EQ(rgb_at(20, 10, "out"), Json({0, 0, 0}));
  EXPECT_EQ(rgb_at(55, 60, "out"), Json({0, 255, 0}));
}

TEST_F(IrisDraws, InfoHasTheWindowsSizeAndNoWordOfGlide) {
  EXPECT_EQ(report("info t")["resolutions"], Json({"100x100"}));
  EXPECT_THAT(output("info t"), Not(testing::ContainsRegex("Voodoo|triangles")));
}

class IrisTextures : public ExplainedTrace {
 protected:
  IrisTextures() {
    constexpr std::array kTexels{kRed, kRed, kRed, kRed};
    constexpr std::array<float, 1> kNoProperties{};
    open_window();
    defined_ = add(make_call(texdef2d, {7, 4, 2, 2, 1}, {bytes_of(kTexels), bytes_of(kNoProperties)}));
    add(tevdef, {1, 1}, {0});
    add(texbind, {TextureTarget::kTX_TEXTURE_0, 7});
    add(tevbind, {EnvironmentTarget::kTV_ENV0, 1});
    add(cpack, {UINT32_MAX});
    end_ = square(10, 10, 40);
    add(swapbuffers);
  }

  uint64_t defined_ = 0, end_ = 0;
};

TEST_F(IrisTextures, AreListedByIndexWithTheirDefinitionsAndDraws) {
  const Json texture = report("textures t")["textures"].at(0);
  EXPECT_EQ(texture["index"], 7);
  EXPECT_EQ(texture["format"], "RGBA");
  EXPECT_EQ(texture["download"], defined_);
  EXPECT_EQ(texture["draws"], Json({end_ - 5}));
  EXPECT_THAT(output("textures t"), Not(HasSubstr("TMU")));
}

TEST_F(IrisTextures, APictureThatWasChangedIsDefinedAgain) {
  EXPECT_EQ(report("export t --textures pictures/")["files"].size(), 1);
  EXPECT_EQ(rgb_at(20, 30), Json({255, 0, 0}));
  write_file(at("pictures/0000.png"), encode_png({1, 1}, PngChannels::kRgba, bytes_of(kGreen)));
  EXPECT_EQ(report("edit t -o out --textures pictures")["textures"].size(), 1);
  EXPECT_EQ(rgb_at(20, 30, "out"), Json({0, 255, 0}));
}

// A red square at a distance of 10 and a line behind it, through a lens of 30 degrees.
class IrisCamera : public ExplainedTrace {
 protected:
  IrisCamera() {
    open_window();
    add(mmode, {MatrixMode::kMVIEWING});
    add(perspective, {300, 1.0F, 1.0F, 100.0F});
    add(translate, {0.0F, 0.0F, -10.0F});
    add(cpack, {kRed});
    square(0, 0, 2);
    square(-2, -2, 1);
    add(move, {0.0F, 0.0F, 0.0F});
    add(draw, {-1.0F, 1.0F, -5.0F});
  }
};

TEST_F(IrisCamera, AGltfSceneHasTheTrueEyeCoordinatesAndFieldOfView) {
  add(swapbuffers);
  output("export t --gltf scene.glb");
  const std::string file = read_text(at("scene.glb"));
  const Json scene = Json::parse(file.substr(20, load<uint32_t>(&text_bytes(file)[12])));
  EXPECT_NEAR(scene["cameras"][0]["perspective"]["yfov"].get<double>(), std::numbers::pi / 6, 1e-4);
  ASSERT_EQ(scene["meshes"].size(), 2);
  const Json squares = scene["accessors"][0];
  EXPECT_EQ(squares["count"], 12);
  EXPECT_NEAR(squares["max"][0].get<double>(), 2, 1e-3);
  EXPECT_NEAR(squares["max"][2].get<double>(), -10, 1e-3);
  EXPECT_EQ(scene["meshes"][1]["primitives"][0]["mode"], 1);
}

// The square reaches from the middle to 2 / (10 tan 15 degrees) of the way to the edge, which is 37.3 pixels.
TEST_F(IrisCamera, TheFreeCameraStartsWithTheTitlesOwnViewAndItsInstruments) {
  add(viewport, {10, 29, 70, 89});
  add(ortho2, {0.0F, 1.0F, 0.0F, 1.0F});
  add(translate, {0.0F, 0.0F, 10.0F});
  add(cpack, {kGreen});
  square(-1, -1, 3);
  add(swapbuffers);
  output("view t --camera 0,0,1 -o out.png");
  const TextureImage picture = read_image_with_alpha(at("out.png"));
  EXPECT_EQ(picture.at(85, 30), from_abgr(kRed));
  EXPECT_NE(picture.at(89, 30), from_abgr(kRed));
  EXPECT_NE(picture.at(47, 20), from_abgr(kRed));
  EXPECT_EQ(picture.at(28, 20), from_abgr(kGreen));
  EXPECT_NE(picture.at(31, 20), from_abgr(kGreen));
}

}  // namespace
}  // namespace glidetrace::iris
