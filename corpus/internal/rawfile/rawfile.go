// Package rawfile reads regular files with the fewest system calls. On Linux,
// os.Open adds five to each file in order to offer it to the network poller.
package rawfile

// A Stamp changes whenever a file does. Times are in nanoseconds.
type Stamp struct {
	Size, Modified, Changed int64
	Inode                   uint64
}
