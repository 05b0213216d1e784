// Package topics is the table of all that cfsat ask answers.
package topics

import (
	"maps"

	"github.com/cfsat/cfsat/internal/query/ask"
	"github.com/cfsat/cfsat/internal/query/counting"
	"github.com/cfsat/cfsat/internal/query/faulttree"
	"github.com/cfsat/cfsat/internal/query/models"
	"github.com/cfsat/cfsat/internal/query/productline"
	"github.com/cfsat/cfsat/internal/query/solving"
	"github.com/cfsat/cfsat/internal/query/stages"
)

// All returns the topics of every family of questions.
func All() ask.Topics {
	all := ask.Topics{}
	for _, family := range []ask.Topics{counting.Topics, models.Topics, faulttree.Topics, productline.Topics, solving.Topics, stages.Topics} {
		maps.Copy(all, family)
	}
	return all
}
