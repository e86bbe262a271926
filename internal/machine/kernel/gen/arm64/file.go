// Package arm64 writes Go assembly for arm64, which avo does not know. Like avo, it chooses the
// registers, lays out the arguments and declares the functions in Go.
package arm64

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"log"
	"slices"
	"strings"

	"github.com/mmcloughlin/avo/gotypes"
)

// A File collects tables and functions. Instructions go to the function that was begun last.
type File struct {
	tables    bytes.Buffer
	functions []*function
}

type function struct {
	name, declared string
	signature      *gotypes.Signature
	code           []instruction
}

// An instruction has its operands in Go's order, with the result last. A label's name ends in a colon.
type instruction struct {
	name     string
	operands []Operand
}

func (in instruction) jumpsTo(label instruction) bool {
	return slices.ContainsFunc(in.operands, func(o Operand) bool { return o.text+":" == label.name })
}

// encodings are those of the instructions that Go's assembler lacks, without their registers.
// All read vectors of 16 bytes.
var encodings = map[string]uint32{
	"VBIC":    0x4E601C00,
	"VCMGT":   0x4E203400,
	"VCMHS":   0x6E203C00,
	"VUMAXP":  0x6E20A400,
	"VUADDLP": 0x6E202800,
}

func (in instruction) String() string {
	if strings.HasSuffix(in.name, ":") {
		return "\n" + in.name
	}
	var operands []string
	for _, o := range in.operands {
		operands = append(operands, o.Asm())
	}
	text := strings.TrimSpace(in.name + " " + strings.Join(operands, ", "))
	word, lacking := encodings[in.name]
	if !lacking {
		return "\t" + text
	}
	for i, shift := range []int{0, 5, 16}[:len(in.operands)] { // the result, and the sources before it
		r := in.operands[len(in.operands)-1-i].registers[0]
		word |= uint32(r.number+r.index) << shift
	}
	return fmt.Sprintf("\tWORD $0x%08x // %s", word, text)
}

// Function begins a function. Its signature is a Go type, such as "func(p *byte) int".
func (f *File) Function(name, signature string) {
	parsed, err := gotypes.ParseSignature(signature)
	if err != nil {
		log.Fatalf("%s: %v", name, err)
	}
	declared := "func " + name + strings.TrimPrefix(signature, "func")
	f.functions = append(f.functions, &function{name: name, declared: declared, signature: parsed})
}

func (f *File) current() *function { return f.functions[len(f.functions)-1] }

// Do adds an instruction.
func (f *File) Do(name string, operands ...Operand) {
	f.current().code = append(f.current().code, instruction{name, operands})
}

// Label names the next instruction.
func (f *File) Label(name string) { f.Do(name + ":") }

// Param loads an argument of eight bytes.
func (f *File) Param(name string) Operand {
	place, _ := locate(f.current().signature.Params().Lookup(name))
	value := Scalar()
	f.Do("MOVD", place, value)
	return value
}

// Return ends the function. Each result is a bool, or has eight bytes.
func (f *File) Return(results ...Operand) {
	for i, value := range results {
		place, isBool := locate(f.current().signature.Results().At(i))
		if isBool {
			f.Do("MOVB", value, place)
		} else {
			f.Do("MOVD", value, place)
		}
	}
	f.Do("RET")
}

func locate(c gotypes.Component) (place Operand, isBool bool) {
	basic, err := c.Resolve()
	if err != nil {
		log.Fatal(err)
	}
	return Text(basic.Addr.Asm()), basic.Type.Name() == "bool"
}

// Table declares read-only bytes, a multiple of eight, and returns their address.
func (f *File) Table(name string, content []byte) Operand {
	f.tables.WriteString("\n")
	for offset := 0; offset < len(content); offset += 8 {
		word := binary.LittleEndian.Uint64(content[offset:])
		fmt.Fprintf(&f.tables, "DATA %s<>+%d(SB)/8, $0x%016x\n", name, offset, word)
	}
	fmt.Fprintf(&f.tables, "GLOBL %s<>(SB), RODATA|NOPTR, $%d\n", name, len(content))
	return Text("$" + name + "<>(SB)")
}

// Finish returns the assembly, and the Go declarations that go with it.
func (f *File) Finish() (assembly, stubs string) {
	var code, declarations strings.Builder
	for _, fn := range f.functions {
		fn.allocate()
		fmt.Fprintf(&declarations, "\n//go:noescape\n%s\n", fn.declared)
		fmt.Fprintf(&code, "\n// %s\nTEXT ·%s(SB), NOSPLIT, $0-%d\n", fn.declared, fn.name, fn.signature.Bytes())
		for _, in := range fn.code {
			fmt.Fprintln(&code, in)
		}
	}
	return "#include \"textflag.h\"\n" + f.tables.String() + code.String(), declarations.String()
}
