package bench

import (
	"math/big"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/parser/internal/netlist"
)

// maxTableInputs is above the 15 that ABC reads.
const maxTableInputs = 16

func isConstant(name string) bool {
	return strings.EqualFold(name, "vdd") || strings.EqualFold(name, "gnd")
}

// define adds the signal of a gate. Only a LUT has a table.
func (r *reader) define(target, kind netlist.Mention, table string, operands []netlist.Term) (err error) {
	var gate netlist.Gate // stays nil for a flip-flop
	arity := len(operands)
	switch name := strings.ToUpper(kind.Name); name {
	case "AND", "NAND", "VDD", "GND":
		gate = netlist.GateOf(formula.And, name == "NAND" || name == "GND")
	case "OR", "NOR":
		gate = netlist.GateOf(formula.Or, name == "NOR")
	case "XOR", "XNOR", "NXOR":
		gate = netlist.GateOf(formula.Xor, name != "XOR")
	case "NOT", "BUF", "BUFF":
		gate, arity = netlist.GateOf(formula.And, name == "NOT"), 1
	case "MUX":
		gate, arity = func(b *formula.Builder, o []formula.Ref) formula.Ref { return choice(b, o[0], o[1], o[2]) }, 3
	case "LUT":
		if gate, err = lookUpTable(kind, table, len(operands)); err != nil {
			return err
		}
	case "DFF", "DFF0", "DFF1":
		arity = 1
	case "DFFRSE": // data, and then reset, set, clock and enable as far as given
	default:
		return kind.Errorf("unknown gate %q; the gates are AND, OR, NAND, NOR, XOR, XNOR, NXOR, NOT, BUF, BUFF, MUX, LUT, DFF, DFFRSE, vdd and gnd", kind.Name)
	}
	switch {
	case arity != len(operands) && arity == 1:
		return kind.Errorf("%s takes one operand, not %d", kind.Name, len(operands))
	case arity != len(operands):
		return kind.Errorf("%s takes %d operands, not %d", kind.Name, arity, len(operands))
	case gate == nil:
		r.latched = append(r.latched, operands...)
		_, err := r.AddInput(target)
		return err
	}
	return r.Define(target, netlist.Term{Gate: gate, Operands: operands})
}

// choice returns "if condition then high else low", as the plainest gate that it is.
func choice(b *formula.Builder, condition, high, low formula.Ref) formula.Ref {
	switch {
	case high == low:
		return high
	case high == low.Not() && low != formula.True && low != formula.False:
		return b.Xor(condition, low)
	case high == formula.True && low == formula.False, high == formula.False && low == formula.True:
		return condition.NotIf(high == formula.False)
	case low == formula.True || low == formula.False:
		return b.And(condition, high.NotIf(low == formula.True)).NotIf(low == formula.True)
	case high == formula.True || high == formula.False:
		return choice(b, condition.Not(), low, high)
	}
	return b.Or(b.And(condition, high), b.And(condition.Not(), low))
}

// lookUpTable returns the gate whose value is the table's bit at the number
// that its operands spell, the first being the lowest digit.
func lookUpTable(kind netlist.Mention, table string, inputs int) (netlist.Gate, error) {
	if inputs > maxTableInputs {
		return nil, kind.Errorf("this LUT has %d operands, more than the limit of %d", inputs, maxTableInputs)
	}
	digits, isHex := strings.CutPrefix(strings.ToLower(table), "0x")
	digits, rows := strings.TrimLeft(digits, "0"), 1<<inputs
	bits := new(big.Int)
	if isHex = isHex && len(table) > len("0x") && strings.Trim(digits, "0123456789abcdef") == "" && len(digits) <= rows; isHex {
		bits.SetString("0"+digits, 16)
	}
	if !isHex || bits.BitLen() > rows {
		return nil, kind.Errorf("the table of this LUT must be a hexadecimal number of %d bits, such as 0x2, not %q", rows, source.Clip(table))
	}
	return func(b *formula.Builder, operands []formula.Ref) formula.Ref {
		values := make([]formula.Ref, rows)
		for row := range values {
			values[row] = formula.True.NotIf(bits.Bit(row) == 0)
		}
		for _, operand := range operands {
			known := map[[2]formula.Ref]formula.Ref{}
			for i := range len(values) / 2 {
				low, high := values[2*i], values[2*i+1]
				value, seen := known[[2]formula.Ref{low, high}]
				if !seen {
					value = choice(b, operand, high, low)
					known[[2]formula.Ref{low, high}], known[[2]formula.Ref{low.Not(), high.Not()}] = value, value.Not()
				}
				values[i] = value
			}
			values = values[:len(values)/2]
		}
		return values[0]
	}, nil
}
