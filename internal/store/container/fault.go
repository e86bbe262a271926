package container

import "fmt"

// A structure that comes from a file is checked in three places:
//
//   - Each block is compared with its checksum when it is read.
//   - What is read on opening is checked then, with Codec.Require.
//   - What is read later is checked where it is used. An Array checks its own indices. For a value
//     that is put to any other use, such as an index into a plain slice, call Fault.
//
// A failed check is a fault. It travels up as a panic to the nearest Guard, which spares each read
// an error result. Every other panic is a bug of ours, and Guard lets it pass.
type fault struct{ err error }

// Guard is deferred by every function that reads arrays of f and returns an error, in each
// goroutine that does so. It stores in err what went wrong with the file.
// A nil File stands for a structure built in memory.
func (f *File) Guard(err *error) {
	switch cause := recover().(type) {
	case nil:
	case fault:
		*err = cause.err
	default:
		panic(cause)
	}
}

// Fail hands an error to the nearest Guard, such as that of opening a further file. It does not return.
func Fail(err error) { panic(fault{err}) }

// Fault reports to the nearest Guard that the named value of f is impossible. It does not return.
// If f is nil, no file is to blame, and it panics as any bug does.
func (f *File) Fault(what string) {
	if f == nil {
		panic("bad " + what + " in a structure that was built in memory")
	}
	panic(fault{f.blame(fmt.Errorf("%w: bad %s", ErrDamaged, what))})
}

// Fault is File.Fault for the file that the array came from, if any. What names the impossible value.
func (a *Array[T]) Fault(what string) {
	if a.section == nil {
		(*File)(nil).Fault(what)
	}
	a.section.file.Fault(what + " in " + a.section.name)
}
