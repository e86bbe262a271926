package memory

import (
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"
)

func TestALimitOnAddressesLeavesRoomForWholeArenas(t *testing.T) {
	var usual unix.Rlimit
	require.NoError(t, unix.Getrlimit(unix.RLIMIT_AS, &usual))
	kib, ok := number("/proc/self/status", "VmSize:")
	require.True(t, ok)
	const room = 512 << 20
	tight := unix.Rlimit{Cur: min(uint64(kib<<10+room), usual.Cur), Max: usual.Max}
	require.NoError(t, unix.Setrlimit(unix.RLIMIT_AS, &tight))
	available := Available()
	require.NoError(t, unix.Setrlimit(unix.RLIMIT_AS, &usual))
	require.Positive(t, available)
	require.LessOrEqual(t, available, int64(room-arenaSlack))
}
