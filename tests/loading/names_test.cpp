// Which names are those of Glide and of IRIS GL.
#include <gtest/gtest.h>

#include "interceptor/hooks/library_names.h"

namespace glidetrace::hooks {
namespace {

TEST(GlideNames, TheVersionIsTheDigitAfterGlideOrElseThatOfTheSoname) {
  for (const char* name : {"libglide.so", "libglide.so.2.53", "libglide2x.so.0", "/a/libglide2x.so.0.0.0",
                           "libglide2.so.3", "libglide_cvg.so.2.53", "./Glide2x.so"})
    EXPECT_EQ(library_by_name(name), Library::kGlide2) << name;
  for (const char* name :
       {"libglide.so.3", "libglide3.so", "libglide3x.so.0", "libglide3_h5.so.3.10.0", "libglide3-v5.so"})
    EXPECT_EQ(library_by_name(name), Library::kGlide3) << name;
  EXPECT_EQ(library_by_name("libglide.so.1"), Library::kGlide211);
}

TEST(GlideNames, RenderersAndOtherSoftwareAreLeftAlone) {
  for (const char* name : {"", "libglider.so", "libglide_ffi.so", "GlideDrv.so", "glide2x.dll.so", "libglide64.so",
                           "libglide3.so.3/libm.so", "libglide3.so.orig", "ref_glide.so"})
    EXPECT_EQ(library_by_name(name), std::nullopt) << name;
}

TEST(IrisNames, OnlySmallLettersAreIrisGl) {
  for (const char* name : {"libgl.so", "/usr/lib32/libgl.so", "libgl.so.1"})
    EXPECT_EQ(library_by_name(name), Library::kIris) << name;
  for (const char* name :
       {"libGL.so", "libGL.so.1", "libglapi.so", "libgl4es.so", "gl.so", "libgl.so.old", "libegl.so"})
    EXPECT_EQ(library_by_name(name), std::nullopt) << name;
}

}  // namespace
}  // namespace glidetrace::hooks
