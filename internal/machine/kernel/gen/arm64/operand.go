package arm64

import (
	"fmt"
	"slices"
	"strings"
)

// A variable needs one register, or several in a row, between two instructions.
type variable struct {
	vector      bool
	size        int
	first, last int // -1 until it is used
	number      int // of its first register, once that is chosen
}

// A register is one of those of a variable.
type register struct {
	*variable
	index int
}

// An Operand is a piece of assembly with a # in the place of each register's number.
type Operand struct {
	text      string
	registers []register
}

// Asm spells the operand. Registers have their numbers only once their function is complete.
func (o Operand) Asm() string {
	text := o.text
	for _, r := range o.registers {
		text = strings.Replace(text, "#", fmt.Sprint(r.number+r.index), 1)
	}
	return text
}

// Text is an operand without a register, such as a label.
func Text(text string) Operand { return Operand{text: text} }

// Imm is a number.
func Imm(n int) Operand { return Text(fmt.Sprint("$", n)) }

// Scalar returns a new general register.
func Scalar() Operand {
	return Operand{"R#", []register{{variable: &variable{size: 1, first: -1}}}}
}

// Vector returns a new register of 16 bytes.
func Vector() Operand { return Vectors(1)[0] }

// Vectors returns registers that follow each other, as those of a List must.
func Vectors(n int) (vectors []Operand) {
	v := &variable{vector: true, size: n, first: -1}
	for i := range n {
		vectors = append(vectors, Operand{"V#.B16", []register{{v, i}}})
	}
	return vectors
}

// As views a vector in another arrangement, such as D2, or picks an element, such as D[0].
func (o Operand) As(arrangement string) Operand { return Operand{"V#." + arrangement, o.registers} }

// Whole names a vector as plain loads and stores do.
func (o Operand) Whole() Operand { return Operand{"F#", o.registers} }

// Shifted is a scalar times 1<<n.
func (o Operand) Shifted(n int) Operand { return Operand{fmt.Sprint(o.text, "<<", n), o.registers} }

// At is the memory at an offset from a scalar.
func At(base Operand, offset int) Operand { return Operand{fmt.Sprint(offset, "(R#)"), base.registers} }

// Indexed is the memory at the sum of two scalars, of which the second may be shifted.
func Indexed(base, index Operand) Operand { return join("(", ")(", ")", base, index) }

// List is the operand of the instructions that take several vectors.
func List(vectors ...Operand) Operand { return join("[", ", ", "]", vectors...) }

// Pair is the operand of a load or store of two vectors.
func Pair(a, b Operand) Operand { return join("(", ", ", ")", a.Whole(), b.Whole()) }

// IsMemory reports whether the operand was made by At or Indexed.
func (o Operand) IsMemory() bool { return strings.Contains(o.text, "(R#)") }

func join(open, separator, end string, parts ...Operand) Operand {
	var texts []string
	var registers []register
	for _, part := range parts {
		texts = append(texts, part.text)
		registers = slices.Concat(registers, part.registers)
	}
	return Operand{open + strings.Join(texts, separator) + end, registers}
}
