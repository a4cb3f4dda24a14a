#pragma once

#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <vector>

#include "tests/end_to_end/titles/glide3.h"

namespace title {

// Numbered frames, each with so many new bytes that the threads that draw and compress have work.
inline void busy_frames(int first, int end) {
  static std::atomic<uint32_t> seed = 0;
  std::vector<uint32_t> texels(256 * 256 / 2);
  GrTexInfo info{GR_LOD_LOG2_256, GR_LOD_LOG2_256, GR_ASPECT_LOG2_1x1, GR_TEXFMT_RGB_565, texels.data()};
  for (int frame = first; frame < end; ++frame) {
    for (int download = 0; download < 12; ++download) {
      uint32_t noise = ++seed;
      for (uint32_t& pair : texels) pair = noise = noise * 1664525 + 1013904223;
      grTexDownloadMipMap(GR_TMU0, 0, GR_MIPMAPLEVELMASK_BOTH, &info);
    }
    numbered_frame(frame);
  }
}

// From now on this system call fails, as on an old kernel or in a container.
inline void lose_system_call(unsigned number, unsigned error) {
  std::array<sock_filter, 4> steps = {{BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(seccomp_data, nr)),
                                       BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, number, 0, 1),
                                       BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | error),
                                       BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW)}};
  const sock_fprog filter{steps.size(), steps.data()};
  require(prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 && prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter) == 0,
          "system calls can be filtered");
}

inline void await_success(pid_t child) {
  int status = 0;
  require(waitpid(child, &status, 0) == child && status == 0, "the child ends well");
}

}  // namespace title
