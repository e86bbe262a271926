package memory

import (
	"math"
	"os"
	"path"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"
)

// adviseHuge takes in the neighbours on the heap that share the first and last page.
// It is only a hint, so it may fail.
func adviseHuge(start, size uintptr) {
	from := start &^ (hugePage - 1)
	to := (start + size + hugePage - 1) &^ (hugePage - 1)
	_, _, _ = unix.Syscall(unix.SYS_MADVISE, from, to-from, unix.MADV_HUGEPAGE)
}

// The heap takes addresses in aligned arenas of 64 MiB, so an array may need this many beyond its size.
const arenaSlack = 128 << 20

func systemAvailable() int64 {
	least := int64(math.MaxInt64)
	if kib, ok := number("/proc/meminfo", "MemAvailable:"); ok {
		least = kib << 10
	}
	addresses := leftUnder(unix.RLIMIT_AS, "VmSize:")
	least = min(least, addresses-min(addresses/2, arenaSlack), leftUnder(unix.RLIMIT_DATA, "VmData:"))
	if limit, ok := number("/sys/fs/cgroup/memory/memory.limit_in_bytes", ""); ok {
		least = min(least, limit)
	}
	for group := path.Join("/", field("/proc/self/cgroup", "0::")); ; group = path.Dir(group) {
		if limit, ok := number("/sys/fs/cgroup"+group+"/memory.max", ""); ok {
			used, _ := number("/sys/fs/cgroup"+group+"/memory.stat", "anon ")
			least = min(least, limit-used)
		}
		if group == "/" {
			return max(least, 0)
		}
	}
}

// leftUnder returns what a resource limit still allows, given the key of its use in the process's status.
func leftUnder(resource int, key string) int64 {
	var limit unix.Rlimit
	err := unix.Getrlimit(resource, &limit)
	if err != nil || limit.Cur >= math.MaxInt64 {
		return math.MaxInt64
	}
	kib, _ := number("/proc/self/status", key)
	return int64(limit.Cur) - kib<<10
}

// field returns the word after key, on the first line of a file that starts with key.
func field(file, key string) string {
	text, _ := os.ReadFile(file) // a missing file sets no limit
	for line := range strings.Lines(string(text)) {
		if rest, ok := strings.CutPrefix(line, key); ok {
			word, _, _ := strings.Cut(strings.TrimSpace(rest), " ")
			return word
		}
	}
	return ""
}

func number(file, key string) (int64, bool) {
	n, err := strconv.ParseInt(field(file, key), 10, 64)
	return n, err == nil
}
