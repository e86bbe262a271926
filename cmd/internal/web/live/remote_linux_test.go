package live

import (
	"testing"

	"github.com/stretchr/testify/require"
)

// The numbers are those of statfs(2).
func TestKindsOfFileSystem(t *testing.T) {
	for name, magic := range map[string]uint32{"nfs": 0x6969, "cifs": 0xff534d42, "smb2": 0xfe534d42, "fuse": 0x65735546} {
		require.True(t, isRemoteKind(magic), name)
	}
	for name, magic := range map[string]uint32{"ext4": 0xef53, "xfs": 0x58465342, "overlay": 0x794c7630} {
		require.False(t, isRemoteKind(magic), name)
	}
	require.False(t, isRemote("missing"))
}
