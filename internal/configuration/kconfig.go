package configuration

import (
	"slices"
	"strings"

	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/internal/text/spell"
)

const (
	kconfigPrefix = "CONFIG_"
	moduleSuffix  = "_MODULE"
)

// setting is a line of a .config. One that "is not set" has the value n.
type setting struct {
	mention
	value string
}

func parseSetting(line string) (s setting, ok bool) {
	line = strings.TrimSpace(line)
	if comment, isComment := strings.CutPrefix(line, "# "); isComment {
		s.name, ok = strings.CutSuffix(comment, " is not set")
		s.value, ok = "n", ok && (strings.HasPrefix(s.name, kconfigPrefix) || s.name == strings.ToUpper(s.name))
	} else {
		s.name, s.value, ok = strings.Cut(line, "=")
	}
	return s, ok && s.name != "" && !strings.ContainsFunc(s.name, func(r rune) bool { return !spell.ContinuesName(r) && r != '-' })
}

// IsKconfig reports whether a file begins as a .config does, and sets an option to y, m or n.
func IsKconfig(file *source.File) bool {
	for _, line := range file.Lines() {
		s, ok := parseSetting(line)
		if line = strings.TrimSpace(line); !ok && line != "" && line[0] != '#' {
			return false
		}
		if ok && isTristate(s.value) {
			return true
		}
	}
	return false
}

func isTristate(value string) bool { return value == "y" || value == "m" || value == "n" }

func (r *reader) readKconfig() error {
	var settings []setting
	last := map[string]int{} // as in Kconfig, the last setting of an option holds
	for offset, line := range r.file.Lines() {
		s, ok := parseSetting(line)
		if line = strings.TrimSpace(line); ok {
			s.offset, last[s.name] = offset, len(settings)
			settings = append(settings, s)
		} else if line != "" && line[0] != '#' {
			return r.file.Errorf(offset, `a line of a .config is CONFIG_NAME=value, "# CONFIG_NAME is not set" or a comment`)
		}
	}
	for i, s := range settings {
		if _, hasOwnModule := last[s.name+moduleSuffix]; last[s.name] == i {
			r.addSetting(s, hasOwnModule)
		}
	}
	if r.names.Len() == 0 {
		return r.unknown(settings[0].name, settings[0].offset)
	}
	return nil
}

// addSetting follows the C macros of a build: where the input has both NAME and
// NAME_MODULE, y sets the first and m the second. Otherwise both select NAME.
func (r *reader) addSetting(s setting, hasOwnModule bool) {
	if !isTristate(s.value) {
		if name, known := r.option(s.name + "=" + s.value); known {
			r.choose(name, true)
		} else {
			r.skipped = append(r.skipped, mention{s.name + "=" + s.value, s.offset})
		}
		return
	}
	name, known := r.option(s.name)
	switch {
	case !known:
		r.skipped = append(r.skipped, s.mention)
	case r.knows(name+moduleSuffix) && !hasOwnModule:
		r.choose(name, s.value == "y")
		r.choose(name+moduleSuffix, s.value == "m")
	default:
		r.choose(name, s.value != "n")
	}
}

// option returns the variable of an option, which models name with or without the prefix.
func (r *reader) option(name string) (string, bool) {
	names := []string{name, strings.TrimPrefix(name, kconfigPrefix), kconfigPrefix + name}
	i := slices.IndexFunc(names, func(name string) bool {
		v, known := r.vars.Lookup(name)
		return known && r.vars.Name(v) == name // CONFIG_64 is not variable number 64
	})
	return names[max(i, 0)], i >= 0
}
