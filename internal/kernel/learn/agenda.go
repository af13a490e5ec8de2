package learn

import "github.com/psolve/psolve/trail"

// An Agenda is the tasks that share machines and resources, for a search that suits schedules.
type Agenda struct {
	// Tasks has, in the place of an optional task, one that starts beyond the horizon if that is absent.
	Tasks []Task
	// Ordered tells that truth values say which of any two tasks comes first, where that matters.
	Ordered bool
}

// A Task runs from its start until just before its start plus its length.
type Task struct{ Start, Length trail.Var }

// Agenda returns that of the network.
func (l *Learner) Agenda() Agenda { return l.host.Agenda() }

// FewTimes is the size of domain up to which a variable of a schedule is treated like any other.
const FewTimes = 64

// timesOf marks the variables that orders make it needless to branch on. Their bounds would
// breed literals, the more the finer the unit of time.
func timesOf(agenda Agenda, s *trail.Store) (times []bool) {
	for i := 0; agenda.Ordered && i < s.NumVars(); i++ {
		times = append(times, s.Size(trail.VarAt(i)) > FewTimes)
	}
	return times
}

func (l *Learner) isTime(x trail.Var) bool { return x.Index() < len(l.times) && l.times[x.Index()] }

// BranchOnTimes has the bounds of all variables gain activity from now on.
func (l *Learner) BranchOnTimes() { l.times = nil }
