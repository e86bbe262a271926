package live

import "golang.org/x/sys/unix"

// The kinds of file system that have no name in package unix.
const (
	lustreMagic = 0x0bd00bd0
	gpfsMagic   = 0x47504653
)

// isRemote reports whether a path is on a file system that other machines or programs can change behind
// the kernel's back. Watching it would succeed, and miss their changes.
func isRemote(path string) bool {
	var system unix.Statfs_t
	err := unix.Statfs(path, &system)
	return err == nil && isRemoteKind(uint32(system.Type))
}

func isRemoteKind(magic uint32) bool {
	switch magic {
	case unix.NFS_SUPER_MAGIC, unix.SMB_SUPER_MAGIC, unix.SMB2_SUPER_MAGIC, unix.CIFS_SUPER_MAGIC,
		unix.CEPH_SUPER_MAGIC, unix.AFS_SUPER_MAGIC, unix.AFS_FS_MAGIC, unix.V9FS_MAGIC, unix.FUSE_SUPER_MAGIC,
		lustreMagic, gpfsMagic:
		return true
	}
	return false
}
