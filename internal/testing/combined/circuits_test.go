package combined

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

var circuitFormats = []format{{"bench", drawBench}, {"aiger", drawAIGER}, {"blif", drawBLIF}}

// drawCircuit returns an input with no text yet, and its outputs y0, y1 and so on. The input means the first.
func drawCircuit(roll oracle.Dice, name string) (*input, []term) {
	hasSecond, op := oneIn(roll, 3), pick(roll, []formula.Op{formula.And, formula.Xor, formula.Or})
	n, operands := drawConjuncts(roll)
	in, outputs := newInput(name, n), []term{gate(op, operands...)}
	in.numbered = true
	in.require(outputs[0])
	if hasSecond {
		in.signal, outputs = "y0", append(outputs, drawTerm(roll, n, 3))
	}
	return in, outputs
}

func drawBench(roll oracle.Dice) *input {
	in, outputs := drawCircuit(roll, "circuit.bench")
	in.printBench(outputs)
	return in
}

func (in *input) printBench(outputs []term) {
	for _, name := range in.names {
		in.printf("INPUT(%s)", name)
	}
	gates := map[string]string{}
	var signal func(t term) string
	signal = func(t term) string {
		var definition string
		switch {
		case t.negated:
			definition = "NOT(" + signal(t.not()) + ")"
		case t.isVariable:
			return in.names[t.variable]
		case t.op == formula.Between || len(t.operands) < 2:
			return signal(t.basic(true))
		default:
			definition = [...]string{formula.And: "AND(", formula.Or: "OR(", formula.Xor: "XOR("}[t.op] + strings.Join(each(t.operands, signal), ", ") + ")"
		}
		if gates[definition] == "" {
			number := len(gates)
			gates[definition] = fmt.Sprint("g", number)
			in.printf("%s = %s", gates[definition], definition)
		}
		return gates[definition]
	}
	for i, output := range outputs {
		in.printf("OUTPUT(y%d)\ny%[1]d = BUF(%s)", i, signal(output))
	}
}

func drawBLIF(roll oracle.Dice) *input {
	in, outputs := drawCircuit(roll, "circuit.blif")
	in.printf(".model circuit\n.inputs %s", strings.Join(in.names, " "))
	gates := 0
	var signal func(t term) string
	signal = func(t term) string {
		switch {
		case t.isVariable && !t.negated:
			return in.names[t.variable]
		case t.isVariable:
			t = gate(formula.And, t.not()).not()
		case len(t.operands) > 4:
			return signal(t.basic(true))
		}
		// The table lists the rows where the gate is 0, or those where it is 1.
		operands, value := each(t.operands, signal), 1-roll(2)
		table := t
		table.operands = each(members(1<<len(operands)-1), func(v formula.Var) term { return variable(int(v)) })
		var rows []string
		for r := range row(1) << len(operands) {
			if table.holds(r) == (value == 1) {
				rows = append(rows, fmt.Sprintf("%s %d", fmt.Sprintf("%b", r|1<<len(operands))[1:], value))
			}
		}
		if rows == nil {
			rows = []string{fmt.Sprint(strings.Repeat("-", len(operands)), " ", 1-value)}
		}
		slices.Reverse(operands) // a row's last digit is its first variable
		gates++
		in.printf(".names %s g%d\n%s", strings.Join(operands, " "), gates, strings.Join(rows, "\n"))
		return fmt.Sprint("g", gates)
	}
	for i, output := range outputs {
		in.printf(".outputs y%d\n.names %s y%[1]d\n1 1", i, signal(output))
	}
	return in
}

func drawAIGER(roll oracle.Dice) *input {
	in, outputs := drawCircuit(roll, "circuit.aag")
	in.printAIGER(outputs)
	return in
}

func (in *input) printAIGER(outputs []term) {
	n, gates, lines := len(in.names), map[[2]int]int{}, ""
	var signal func(t term) int
	signal = func(t term) int {
		switch {
		case t.negated:
			return signal(t.not()) ^ 1
		case t.isVariable:
			return 2 * int(t.variable+1)
		case t.op == formula.Or:
			return signal(gate(formula.And, each(t.operands, term.not)...)) ^ 1
		}
		operands := [2]int(each(t.operands, signal))
		if gates[operands] == 0 {
			number := n + len(gates) + 1
			gates[operands] = 2 * number
			lines += fmt.Sprintln(gates[operands], operands[0], operands[1])
		}
		return gates[operands]
	}
	signals := each(outputs, func(t term) int { return signal(t.basic(false)) })
	in.printf("aag %d %d 0 %d %d", n+len(gates), n, len(outputs), len(gates))
	for v := range n {
		in.printf("%d", 2*(v+1))
	}
	for _, s := range signals {
		in.printf("%d", s)
	}
	in.files[0].text += lines
	for v, name := range in.names {
		in.printf("i%d %s", v, name)
	}
	for i := range outputs {
		in.printf("o%d y%[1]d", i)
	}
}
