package drawing

import "github.com/cfsat/cfsat/internal/plant"

// A large tree is cut into sheets that each fit a page, and that transfers link.
const (
	sheetColumns = 6
	sheetLevels  = 5
	stackHeight  = 8   // events below one another, before another column begins
	mostInputs   = 240 // of a gate that are drawn
	mostSheets   = 500
)

// block is a gate that is drawn with its inputs.
type block struct {
	plant.Input
	level   int
	opened  map[int]*block // the inputs that are blocks too, by their place. The others are listed in stacks.
	sheet   int            // from 1
	visible []plant.Input
}

func newBlock(in plant.Input, level, sheet int) *block {
	return &block{in, level, map[int]*block{}, sheet, in.Inputs[:min(len(in.Inputs), mostInputs)]}
}

func (b *block) stacks() int {
	return min((len(b.visible)-len(b.opened)+stackHeight-1)/stackHeight, sheetColumns)
}

func (b *block) columns() int {
	columns := b.stacks()
	for _, child := range b.opened {
		columns += child.columns()
	}
	return max(columns, 1)
}

func isGate(n *plant.Node) bool { return n.Kind != plant.BasicEvent && n.Kind != plant.HouseEvent }

// divide returns the top block of each sheet, and the sheet on which each gate is opened.
// A gate is opened once, as near to the top as there is room.
func divide(top *plant.Node) (sheets []*block, homes map[*plant.Node]int) {
	homes = map[*plant.Node]int{}
	for waiting := []*plant.Node{top}; len(waiting) > 0 && len(sheets) < mostSheets; waiting = waiting[1:] {
		if homes[waiting[0]] != 0 {
			continue
		}
		root := newBlock(plant.Input{Node: waiting[0]}, 1, len(sheets)+1)
		sheets, homes[root.Node] = append(sheets, root), root.sheet
		for blocks := []*block{root}; len(blocks) > 0; blocks = blocks[1:] {
			b := blocks[0]
			for i, in := range b.visible {
				if !isGate(in.Node) || homes[in.Node] != 0 {
					continue
				}
				if b.opened[i] = newBlock(in, b.level+1, b.sheet); b.level < sheetLevels && root.columns() <= sheetColumns {
					blocks, homes[in.Node] = append(blocks, b.opened[i]), b.sheet
				} else {
					delete(b.opened, i)
					waiting = append(waiting, in.Node)
				}
			}
		}
	}
	return sheets, homes
}
