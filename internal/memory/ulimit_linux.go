package memory

/*
#include <malloc.h>
#include <sys/resource.h>

// glibc reserves 64 MB of address space for each thread that allocates. This runs before Go starts any.
__attribute__((constructor)) static void share_one_arena(void) {
#ifdef M_ARENA_MAX
  struct rlimit space;
  if (getrlimit(RLIMIT_AS, &space) == 0 && space.rlim_cur != RLIM_INFINITY) mallopt(M_ARENA_MAX, 1);
#endif
}
*/
import "C"

import (
	"fmt"
	"math"
	"os"
	"syscall"
)

// fromUlimit is what is left under `ulimit -v` and `ulimit -d`. Go's own reservations take over 1 GB of the first.
func fromUlimit() (uint64, error) {
	statm, err := os.ReadFile("/proc/self/statm")
	if err != nil {
		return 0, err
	}
	var size, data, other uint64
	if _, err := fmt.Sscan(string(statm), &size, &other, &other, &other, &other, &data); err != nil {
		return 0, err
	}
	left := uint64(math.MaxUint64)
	for resource, pages := range map[int]uint64{syscall.RLIMIT_AS: size, syscall.RLIMIT_DATA: data} {
		var limit syscall.Rlimit
		if used := pages * uint64(os.Getpagesize()); syscall.Getrlimit(resource, &limit) == nil && limit.Cur > used {
			left = min(left, limit.Cur-used)
		}
	}
	return left, nil
}
