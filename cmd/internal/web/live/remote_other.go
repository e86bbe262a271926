//go:build !linux

package live

// isRemote cannot tell on this system.
func isRemote(string) bool { return false }
