// What a Glide library exports beside Glide.
#include "tests/loading/loading_test.h"

namespace glidetrace {
namespace {

constexpr std::string_view kNoAccess = " 0 20 ffff glidetrace gives no access to the PCI bus.\n";

class SideExports : public LoadingTest {
 protected:
  SideExports() {
    make_wrapper("lib/libglide2x.so", "-DEXTRAS");
    make_wrapper("plain/libglide2x.so");
    compile("game.c", "host", "-DOPENS=RTLD_NOW");
  }

  std::string host_prints(std::string_view words, std::string_view options = "") const {
    return trace(fmt::format("env GLIDE=libglide2x.so ./host {} quit", words), options).out;
  }
};

TEST_F(SideExports, DlsymFindsTheDriversOwnAndNoOthers) {
  EXPECT_EQ(host_prints("extras", "--driver lib/libglide2x.so"), "wrapper: config 9\n");
  EXPECT_EQ(host_prints("extras", "--driver plain/libglide2x.so"), "");
  EXPECT_EQ(host_prints("extras"), "");
}

TEST_F(SideExports, ATitleMayBeLinkedToTheDriversFunctionsAndData) {
  compile("game.c", "game", "-DEXTRAS lib/libglide2x.so -Wl,-z,now");
  EXPECT_EQ(trace("./game extras", "--driver lib/libglide2x.so").out,
            "wrapper: config 9\nwrapper: swap\nwrapper: swap\n");
  EXPECT_THAT(Recording(at("t.gtrace")).all(Function::grSstIdle), testing::IsEmpty()) << "that call is the driver's";
  expect_the_game();
}

TEST_F(SideExports, WithoutADriverThereIsNoAccessToHardware) {
  for (const char* library : {"libglide.so.2", "libglide3.so.3"}) {
    compile("game.c", "game", fmt::format("-DHARDWARE \"$LIBRARIES/{}\" -Wl,--allow-shlib-undefined", library));
    EXPECT_EQ(trace("./game hardware quit").out, fmt::format("0 0{}", kNoAccess));
    EXPECT_FALSE(exists("t.gtrace"));
  }
}

TEST_F(SideExports, HardwareCallsGoToADriverThatHasThem) {
  EXPECT_EQ(host_prints("hardware", "--driver lib/libglide2x.so"), fmt::format("1 1234{}", kNoAccess));
  EXPECT_EQ(host_prints("hardware", real_driver("libglide.so.2")), fmt::format("0 0{}", kNoAccess));
}

}  // namespace
}  // namespace glidetrace
