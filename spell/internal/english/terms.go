package english

import (
	"slices"
	"strings"
	"sync"
)

// IsTerm reports whether word is common in technical writing, or is a form of a word that is,
// though general dictionaries lack it.
func IsTerm(word string) bool {
	isListed := func(word string) bool { return terms()[word] }
	return isListed(word) || slices.ContainsFunc(Stems(word), isListed)
}

var terms = sync.OnceValue(func() map[string]bool {
	listed := make(map[string]bool, 600)
	for word := range strings.FieldsSeq(termList) {
		listed[word] = true
	}
	return listed
})

// This list is model-labelled. It need hold only terms that are a slip away from a common word.
const termList = `abi accessor ack acl adaptor addr affine algo alloc allocator alt amd api arg argc argv arity asm
assoc ast async attr auth autoconf automagic automagically awk backend backport backtrace bashrc behaviour bitmask
bitwise blit bool boolean bufsize builtin bytecode cacheable calc callee canonicalize cardinality ccache cfg cgroup
changelog charset checksum chmod chown chroot cli closable cmd cmp codec codepoint collatable combinator comparator
composable concat cond conf config configurability configurator conflate const constness coroutine covariance cpu cron
crypto csv ctor ctrl ctx cwd dataset datatype deadlock dealloc debounce decl decrement dedent dedup deduplicate def
defn del dep deque dequeue deref dereference desc deserialize dest destructor destructure dev dict diff dir dirent
distro docstring doctest downcase dst dtor dup dyad eigenvalue elem elif encodable endian endianness enqueue enum env
eof errno esc eval evaluator exe exec executability expr ext extensible extern failover fallback fallthrough falsy fd
fifo filesystem finalizer fixup fmt foo frequentist frontend func functor fuzzer gcc getter gid git glob globbing
goroutine goto gpu grep gui gzip hardcode hardwire hashable heuristical hostname href html http idempotence idx iface
iff impl implementor incrementation indices inet init inline inode insn instantiable instantiation int integrable
interop intrinsics invariance invariants ioctl irq iter iterable iterator json keepalive keyring lambda lazyload len
lexer lib libc lifecycle linearize linkable linter literalness localhost locator lookup lossy makefile malloc manpage
marshaller matcher matchings mem memoization memoize metadata micro middleware misc mixin mmap monad monoid msg mutator
mutex mux namespace nand nano newline nil nonce noop nop notifier npm nullable num obj opcode optimizer overridable
param parameterize parametrize parsable parseable parser passthrough pathname perf performant perl pickleable pid pkg
plugin poller polyfill pos posteriori postfix pragma pre preempt prefetch preload prepend preprocess prev printf priori
priv proc profiler programmatically proto ptr queueing readd readme realloc rebase recurse ref refactor refcount reg
regex regexp reparent repl repo req requestor resizable resolver resp ret retval rsync runtime sanitizer scalability
sched schemas scrypt sed segfault selectable seq serializable serializer settable setter sha shebang sig significand
sizeof spinlock sql src ssh stat stateful std stderr stdin stdout str strace stringify struct subclass subcommand
subdir subnet subtree subtype sudo superset symlink sync sys syscall systemd tarball tcp teardown templated thru thunk
timestamp tmp todo tokenize tokenizer toolchain traceback tracee transpilation transpile trie truthy tty tuple typedef
udev udp uid uint umask umount undef unicode unix upcase uptime uri url usec usr utf util uuid val validator var
variadic varint vec ver verifier vertices virtualize vis vlan wakeup webhook whitespace wiki wildcard writable
writeable xml xor yaml`
