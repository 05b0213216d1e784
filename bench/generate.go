//go:build unix

package main

import (
	"bytes"
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"

	"github.com/cfsat/cfsat/cnf"
	"github.com/cfsat/cfsat/formula"
)

type generateCommand struct {
	Dir string `arg:"" help:"Where to write the instances and their table, cases.tsv."`
}

func (c *generateCommand) Run() error {
	instances := []struct {
		name  string
		sizes []int
		build func(b *formula.Builder, size int) (vars int, root formula.Ref)
	}{
		{"random3", []int{200, 210, 220, 230, 240, 250, 260, 270}, randomClauses(3, 4.26)},
		{"random4", []int{80, 90, 95, 100}, randomClauses(4, 9.93)},
		{"random5", []int{45, 50, 55}, randomClauses(5, 21.1)},
		{"pigeons", []int{8, 9}, pigeons},
		{"colouring", []int{250, 300, 350, 400}, colouring},
		{"multiplier", []int{5, 6, 7}, commutedProducts},
	}
	if err := os.MkdirAll(c.Dir, 0o777); err != nil {
		return err
	}
	table := []byte("set\tfile\tcommand\n")
	for _, instance := range instances {
		for _, size := range instance.sizes {
			var b formula.Builder
			vars, root := instance.build(&b, size)
			name := fmt.Sprintf("%s-%d.cnf", instance.name, size)
			table = fmt.Appendf(table, "solving\t%s\tsolve\n", name)
			if err := writeDIMACS(filepath.Join(c.Dir, name), b.Build(formula.Numbered(vars), root), cnf.Options{PreserveCount: true}); err != nil {
				return err
			}
		}
	}
	return os.WriteFile(filepath.Join(c.Dir, "cases.tsv"), table, 0o644)
}

func writeDIMACS(path string, f *formula.Formula, options cnf.Options) error {
	clauses, err := cnf.Convert(context.Background(), f, options)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	var text bytes.Buffer
	if err := clauses.WriteDIMACS(&text); err != nil {
		return err
	}
	return os.WriteFile(path, text.Bytes(), 0o644)
}

func variable(i int) formula.Ref { return formula.Var(i).Ref() }

// randomClauses takes the ratio of clauses to variables at the threshold.
func randomClauses(length int, ratio float64) func(*formula.Builder, int) (int, formula.Ref) {
	return func(b *formula.Builder, vars int) (int, formula.Ref) {
		random := rand.New(rand.NewPCG(uint64(vars), 0))
		clauses := make([]formula.Ref, int(ratio*float64(vars)))
		for i := range clauses {
			var literals []formula.Ref
			for _, v := range random.Perm(vars)[:length] {
				literals = append(literals, variable(v).NotIf(random.IntN(2) == 1))
			}
			clauses[i] = b.Or(literals...)
		}
		return vars, b.And(clauses...)
	}
}

// colour says that every vertex has a colour, and the ends of an edge not the same.
func colour(b *formula.Builder, vertices, colours int, edges [][2]int) (int, formula.Ref) {
	var clauses []formula.Ref
	for v := range vertices {
		var choices []formula.Ref
		for c := range colours {
			choices = append(choices, variable(v*colours+c))
		}
		clauses = append(clauses, b.Or(choices...))
	}
	for _, edge := range edges {
		for c := range colours {
			clauses = append(clauses, b.Or(variable(edge[0]*colours+c).Not(), variable(edge[1]*colours+c).Not()))
		}
	}
	return vertices * colours, b.And(clauses...)
}

func pigeons(b *formula.Builder, holes int) (int, formula.Ref) {
	var pairs [][2]int
	for i := range holes + 1 {
		for j := range i {
			pairs = append(pairs, [2]int{j, i})
		}
	}
	return colour(b, holes+1, holes, pairs)
}

func colouring(b *formula.Builder, vertices int) (int, formula.Ref) {
	random := rand.New(rand.NewPCG(uint64(vertices), 0))
	edges := make([][2]int, vertices*235/100)
	for i := range edges {
		edges[i] = [2]int(random.Perm(vertices))
	}
	return colour(b, vertices, 3, edges)
}

// commutedProducts says that x * y differs from y * x.
func commutedProducts(b *formula.Builder, width int) (int, formula.Ref) {
	product := func(x, y int) []formula.Ref {
		sum := make([]formula.Ref, 2*width)
		for i := range sum {
			sum[i] = formula.False
		}
		for i := range width {
			carry := formula.False
			for j := range width {
				bit := b.And(variable(x+i), variable(y+j))
				half := b.Xor(sum[i+j], bit)
				sum[i+j], carry = b.Xor(half, carry), b.Or(b.And(sum[i+j], bit), b.And(half, carry))
			}
			sum[i+width] = carry
		}
		return sum
	}
	differences := product(0, width)
	for i, bit := range product(width, 0) {
		differences[i] = b.Xor(differences[i], bit)
	}
	return 2 * width, b.Or(differences...)
}
