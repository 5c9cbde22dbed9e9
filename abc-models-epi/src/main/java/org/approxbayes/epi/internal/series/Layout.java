package org.approxbayes.epi.internal.series;

import java.util.List;
import java.util.Optional;
import org.approxbayes.api.InputException;
import org.approxbayes.api.ModelSection;
import org.approxbayes.epi.internal.declaration.Place;
import org.jspecify.annotations.Nullable;

/**
 * What the run file says of the data file.
 *
 * @param time the headers that the column of times may have
 * @param start null to begin with the data
 * @param lineList null if the file is a series already
 */
public record Layout(
        List<String> time,
        String dateOrder,
        @Nullable Moment start,
        Place startPlace,
        @Nullable LineList lineList) {
    public static Layout of(ModelSection.Value top) {
        Optional<ModelSection.Value> start = top.get("start");
        return new Layout(
                top.get("time").map(name -> List.of(name.text())).orElse(List.of("time", "date")),
                top.setting(Dates.ORDER),
                start.map(Layout::moment).orElse(null),
                Place.of(start.orElse(top), "start"),
                top.get("line_list").map(LineList::of).orElse(null));
    }

    static Moment moment(ModelSection.Value value) {
        String text = value.text();
        try {
            return Moment.parse(text);
        } catch (InputException e) {
            throw value.error(String.valueOf(e.getMessage()));
        }
    }

    /** Unless the user set it: the first time, or one gap before it if events are counted. */
    Moment start(List<Moment> times, boolean incidence) {
        Moment first = times.get(0);
        if (start != null) {
            if (start.dated() != first.dated()) {
                throw startPlace.error("is " + start + ", but the times are " + (first.dated() ? "dates" : "numbers")
                        + ". Write it as they are.");
            }
            return start;
        }
        if (lineList != null) {
            return first.plus(-lineList.every());
        }
        return incidence
                ? first.plus(times.size() > 1 ? first.value() - times.get(1).value() : -1)
                : first;
    }
}
