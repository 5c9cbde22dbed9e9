package org.approxbayes.core.internal.selection;

import java.util.List;
import org.approxbayes.api.Adjustment;
import org.approxbayes.core.internal.regression.Link;
import org.approxbayes.core.internal.regression.Polynomial;
import org.approxbayes.core.internal.window.Space;
import org.approxbayes.core.internal.window.Window;

/**
 * A complete way to get a sample from the table.
 *
 * @param links one for each target of the table
 * @param modes the parts of parameter space that are adjusted separately
 */
public record Specification(
        Space space, Window window, Adjustment adjustment, boolean heteroscedastic, List<Link> links, Partition modes) {
    public String describeAdjustment() {
        return adjustment.name()
                + (heteroscedastic ? ", heteroscedastic" : "")
                + (modes.parts() > 1 ? ", within each of " + modes.parts() + " modes" : "");
    }

    public String describeSpace() {
        String transformed = TransformationSearch.describe(space.transformations());
        return space.summaries().equals("none")
                ? transformed
                : space.dimension() + " " + space.summaries() + " (" + transformed + ")";
    }

    public boolean adjusts() {
        return heteroscedastic || !(adjustment instanceof Polynomial.None);
    }
}
