// Chapter 5 of the guide, menus, cursors, and the script that stands in for a user.
#include <gmock/gmock.h>

#include <bit>

#include "format/base/error.h"
#include "interceptor/iris/input/cursors.h"
#include "interceptor/iris/input/keyboard.h"
#include "interceptor/iris/input/posted_menu.h"

namespace glidetrace::iris {
namespace {

using enum Device;
using Action = ScriptedEvent::Action;
using Entries = std::deque<QueueEntry>;
using testing::ElementsAre;
using testing::HasSubstr;

class IrisDevices : public testing::Test {
 protected:
  Devices devices_{{1280, 1024}};
};

TEST_F(IrisDevices, OnlyRedrawAndInputChangeAreQueuedAtFirstAndAfterAReset) {
  devices_.set_queued(kAKEY, true);
  devices_.set_queued(kREDRAW, false);
  devices_.reset();
  for (const Device device : {kREDRAW, kINPUTCHANGE, kAKEY, kKEYBD, kQFULL}) devices_.report(device, 1);
  EXPECT_EQ(devices_.queue(), (Entries{{kREDRAW, 1}, {kINPUTCHANGE, 1}}));
}

TEST_F(IrisDevices, AButtonCanBePolledWithoutBeingQueued) {
  devices_.set_button(kAKEY, true);
  EXPECT_EQ(devices_.value_of(kAKEY), 1);
  EXPECT_TRUE(devices_.queue().empty());
}

TEST_F(IrisDevices, ATiedButtonBringsItsValuatorsAtEachChange) {
  devices_.set_queued(kLEFTMOUSE, true);
  devices_.tie(kLEFTMOUSE, kMOUSEY, kMOUSEX);
  devices_.move_mouse({3, 4});
  devices_.set_button(kLEFTMOUSE, true);
  devices_.set_button(kLEFTMOUSE, true);
  devices_.tie(kLEFTMOUSE, kMOUSEX, kNULLDEV);
  devices_.set_button(kLEFTMOUSE, false);
  EXPECT_EQ(devices_.queue(), (Entries{{kLEFTMOUSE, 1}, {kMOUSEY, 4}, {kMOUSEX, 3}, {kLEFTMOUSE, 0}, {kMOUSEX, 3}}));
  devices_.withdraw_release(kLEFTMOUSE);
  EXPECT_EQ(devices_.queue().size(), 3);
}

TEST_F(IrisDevices, NoiseCountsFromTheLastEntry) {
  devices_.set_queued(kDIAL0, true);
  devices_.set_noise(kDIAL0, 5);
  for (const int value : {2, 4, 5, 9, 1, 0}) devices_.move(kDIAL0, value);
  EXPECT_EQ(devices_.queue(), (Entries{{kDIAL0, 5}, {kDIAL0, 0}}));
}

TEST_F(IrisDevices, AValuatorStaysInItsRange) {
  devices_.move_mouse({5000, -3});
  EXPECT_EQ(devices_.mouse(), (ScreenPlace{1279, 0}));
  devices_.set_valuator(kMOUSEX, 50, 10, 60);
  devices_.move_mouse({0, 0});
  EXPECT_EQ(devices_.value_of(kMOUSEX), 10);
}

TEST_F(IrisDevices, TheCursorsDevicesFollowWhatItIsAttachedTo) {
  devices_.attach_cursor(kGHOSTX, kGHOSTY);
  devices_.set_queued(kCURSORX, true);
  devices_.set_valuator(kGHOSTY, 8, 0, 100);
  devices_.move_mouse({70, 70});
  devices_.move(kGHOSTX, 7);
  EXPECT_EQ(devices_.cursor(), (ScreenPlace{7, 8}));
  EXPECT_EQ(devices_.queue(), (Entries{{kCURSORX, 7}}));
}

TEST_F(IrisDevices, TheQueueHolds101AndQfullMarksWhereEntriesWereLost) {
  for (int16_t i = 0; i < 110; ++i) devices_.enter({kAKEY, i});
  EXPECT_EQ(devices_.queue().back(), (QueueEntry{kAKEY, 100}));
  devices_.set_queued(kQFULL, true);
  for (int i = 0; i < 3; ++i) devices_.enter({kBKEY, 0});
  EXPECT_EQ(devices_.queue().size(), 102);
  EXPECT_EQ(devices_.queue().back().device, kQFULL);
}

TEST_F(IrisDevices, ATimerTicksAtEveryNthRetraceAndLeavesRoomForKeys) {
  devices_.set_queued(kTIMER0, true);
  devices_.set_noise(kTIMER0, 30);
  devices_.pass_retraces(70);
  EXPECT_EQ(devices_.queue(), (Entries{{kTIMER0, 30}, {kTIMER0, 60}}));
  EXPECT_EQ(devices_.retraces_to_next_tick(), 20);
  devices_.pass_retraces(30000);
  EXPECT_EQ(devices_.queue().size(), Devices::kRoomForTimers);
}

TEST(IrisKeyboard, TakesShiftAndControlIntoAccount) {
  EXPECT_EQ(character_of({kAKEY}, false), 'a');
  EXPECT_EQ(character_of({kSEVENKEY, true}, false), '&');
  EXPECT_EQ(character_of({kCKEY}, true), 3);
  EXPECT_EQ(character_of({kLEFTSHIFTKEY}, false), std::nullopt);
}

// The numbers are those of X11/keysymdef.h.
TEST(IrisKeyboard, KnowsTheKeysOfX) {
  EXPECT_EQ(key_for_keysym('/'), kVIRGULEKEY);
  EXPECT_EQ(key_for_keysym(0xFF1B), kESCKEY);
  EXPECT_EQ(key_for_keysym(0xFFC9), kF12KEY);
  EXPECT_EQ(key_for_keysym(0xFFCA), std::nullopt);
}

int doubled(int value) { return 2 * value; }
int plus_hundred(int value) { return value + 100; }

class IrisMenus : public testing::Test {
 protected:
  IrisMenus() {
    menus_.add(inner_, "one|two %x-5", {});
    const auto twice = std::bit_cast<uintptr_t>(&doubled);
    const std::array arguments{std::bit_cast<uintptr_t>(&plus_hundred), twice, twice, uintptr_t(inner_)};
    menus_.add(outer_, kText, arguments);
  }

  int result_of(const MenuChoice& choice) const {
    return menus_.outcome_of(outer_, menus_.path_of(outer_, choice)).result();
  }

  static constexpr std::string_view kText = "Title %t %F|plain %l|own %f|alone %n %x7|more %m|50%";
  Menus menus_;
  int32_t inner_ = menus_.create();
  int32_t outer_ = menus_.create();
};

TEST_F(IrisMenus, FlagsAreNoPartOfALabel) {
  EXPECT_EQ(Menus::count_arguments(kText), 4);
  const Menu& menu = menus_.get(outer_);
  EXPECT_EQ(menu.title, "Title");
  EXPECT_EQ(menu.entries.at(0).label, "plain");
  EXPECT_TRUE(menu.entries.at(0).has_line_below);
  EXPECT_EQ(menu.entries.at(4).label, "50%");
}

TEST_F(IrisMenus, AValueGoesThroughTheEntrysCallbackAndThenTheMenus) {
  EXPECT_EQ(result_of({"plain"}), 101);
  EXPECT_EQ(result_of({"own"}), 104);
  EXPECT_EQ(result_of({"alone"}), 14);
  EXPECT_EQ(result_of({"4", "TWO"}), 95);
  EXPECT_EQ(result_of({}), -1);
}

TEST_F(IrisMenus, WhatIsGreyOrMissingCannotBeChosen) {
  menus_.set_mode(outer_, 4, uint32_t(EntryMode::kPUP_GREY));
  for (const MenuChoice& choice : {MenuChoice{"more", "one"}, {"6"}, {"plain", "one"}})
    EXPECT_THROW(result_of(choice), Error);
  EXPECT_THROW(menus_.set_mode(outer_, 0, 0), Error);
  menus_.remove(outer_);
  EXPECT_THROW(result_of({}), Error);
}

TEST_F(IrisMenus, TheClickThatBringsOneUpChoosesNothingAndOneOutsideTakesItDown) {
  using enum InputEvent::Kind;
  PostedMenu posted(menus_, outer_, {10, 10}, {400, 400});
  posted.handle({kButtonUp, 3});
  EXPECT_EQ(posted.choice(), std::nullopt);
  posted.handle({kMotion, 0, {30, 12 + PostedMenu::kRowHeight}});
  posted.handle({kMotion, 0, {399, 399}});
  posted.handle({kButtonDown, 1});
  posted.handle({kButtonUp, 1});
  EXPECT_EQ(posted.choice(), MenuPath());
}

TEST_F(IrisMenus, APictureGrowsToHoldOne) {
  Picture picture{{8, 8}, std::vector<Rgb>(64)};
  PostedMenu(menus_, outer_, {4, 4}, picture.size).draw_over(picture);
  EXPECT_EQ(picture.size.height, 6 * PostedMenu::kRowHeight + 2);
}

TEST(IrisCursors, RowsRunFromTheLowerLeftAPlaneAtATime) {
  std::array<uint16_t, 128> rows{};
  rows[1] = 1;
  rows[62] = rows[126] = 0x8000;
  Cursors cursors;
  cursors.set_type(CursorType::kC32X2);
  cursors.define(1, std::as_bytes(std::span(rows)));
  cursors.select(1, 1, std::nullopt);
  cursors.set_origin(1, 5, 5);
  const Sprite& glyph = cursors.in(1).glyph;
  EXPECT_EQ(glyph.pixels[31][31], 1);
  EXPECT_EQ(glyph.pixels[0][0], 3);
  EXPECT_EQ(glyph.hot_spot, (Pixel{0, 31})) << "curorigin takes effect at the next setcursor";
  EXPECT_EQ(cursors.in(2).index, 0);
  EXPECT_THROW(cursors.define(0, {}), Error);
  EXPECT_THROW(cursors.select(1, 2, std::nullopt), Error);
}

TEST(IrisScriptText, LinesAreSortedByFrameAndKeepTheFrameOfTheOneBefore) {
  const Script script =
      Script::parse("frame 9 mouse 100 -2\nvaluator dial1 4\nframe 4 key space\nmenu a > 2\nmenu none");
  EXPECT_THAT(script.events, ElementsAre(ScriptedEvent{4, Action::kPress, kSPACEKEY},
                                         ScriptedEvent{4, Action::kRelease, kSPACEKEY, {}, true},
                                         ScriptedEvent{9, Action::kMouse, kNULLDEV, {100, -2}},
                                         ScriptedEvent{9, Action::kValuator, kDIAL1, {4}}));
  EXPECT_THAT(script.choices, ElementsAre(MenuChoice{"a", "2"}, MenuChoice{}));
}

TEST(IrisScriptText, IsReadInAnyEncodingLineEndCaseAndSpacing) {
  const Script plain = Script::parse("frame 1 key escape\nframe 2 mouse 3 4\npress leftmouse\n");
  const std::u16string wide = u"\uFEFFframe 1 key esc\r\nframe 2 mouse 3 4\r\npress LEFTMOUSE";
  for (const std::string_view text :
       {as_text(std::as_bytes(std::span(wide))),
        std::string_view(
            "\xEF\xBB\xBF# keys\r\r  FRAME\t1:  Key  EscKey ; out\rFrame\u00A02\rMOUSE 3, 4 #there\rpress mouse3")}) {
    const Script script = Script::parse(text);
    EXPECT_THAT(script.complaints, ElementsAre());
    EXPECT_EQ(script.events, plain.events);
  }
}

TEST(IrisScriptText, ASignIsAKeyAndNoComment) {
  for (const auto& [text, key] : {std::pair("key ;", kSEMICOLONKEY),
                                  {"key , # comma", kCOMMAKEY},
                                  {"key : # colon", kLEFTSHIFTKEY},
                                  {"key #", kLEFTSHIFTKEY},
                                  {"type ,a", kCOMMAKEY}}) {
    const Script script = Script::parse(text);
    ASSERT_FALSE(script.events.empty()) << text;
    EXPECT_EQ(script.events[0].device, key) << text;
  }
}

TEST(IrisScriptText, AWrongLineIsNamed) {
  const Script script = Script::parse(
      "\r\nframe soon key a\r\njump\nmouse 1\nmouse 1 2.5\nkey mousex\nkey a b\ntype \x1B\xC3\xA4\nclose");
  EXPECT_THAT(script.complaints,
              ElementsAre(HasSubstr("line 2, 'frame soon key a', is ignored: 'soon' is not"),
                          HasSubstr("'jump' is none of"), HasSubstr("a number is missing"), HasSubstr("'2.5' is not"),
                          HasSubstr("no key or button 'mousex'"), HasSubstr("'b' is too much"), HasSubstr("\\x1")));
  EXPECT_EQ(script.events.size(), 1);
}

}  // namespace
}  // namespace glidetrace::iris
