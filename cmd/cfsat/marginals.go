package main

import (
	"context"
	"fmt"

	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/models"
)

type marginalsCommand struct {
	tableFlags
	Exact  bool      `help:"Print weights and shares as fractions."`
	Only   nameLists `placeholder:"'a,b'" help:"Print only the rows of these variables."`
	Shares bool      `help:"Print only names and shares: counts can have thousands of digits."`
}

func (*marginalsCommand) Help() string {
	return `Prints a line for each variable: its name, the models in which it is true (or their weight), and their share of all. Without weights, the share is 0 only if it is never true, and 1 only if always. At a limit it prints the rows that are done, and exits with 3.

Examples:

	cfsat marginals -e '(a | b) & (b -> c)'
	cfsat marginals model.cfg --assume gps --shares --to csv`
}

func (c *marginalsCommand) Run(e *env) error {
	options := models.MarginalOptions{Exact: c.Exact, Shares: c.Shares, Only: c.Only, Begun: func(p *models.Progress) {
		e.progress.atLimit.Store(new(func(limit *limitError) error {
			done, missing := p.Done()
			if err := done.Write(context.WithoutCancel(e.ctx), e.out, e.form(c.To)); err != nil || missing == 0 {
				return err
			}
			return &limitError{fmt.Sprintf("%s\ncfsat: %d variables have no row; --only asks for fewer", limit.message, missing)}
		}))
	}}
	return writeTable(e, c.tableFlags, func(ctx context.Context, q query.Question) (models.Marginals, error) {
		m, err := options.Marginals(ctx, q)
		if err == nil {
			e.progress.atLimit.Store(nil) // all is about to be printed
		}
		return m, err
	})
}
