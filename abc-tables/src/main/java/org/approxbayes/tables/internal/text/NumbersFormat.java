package org.approxbayes.tables.internal.text;

import org.approxbayes.api.DataFile;
import org.approxbayes.api.DataFormat;

/** A column of numbers, for any model whose data are a {@code double[]}. */
public final class NumbersFormat implements DataFormat<double[]> {
    @Override
    public String name() {
        return "numbers";
    }

    @Override
    public String description() {
        return "a column of numbers";
    }

    @Override
    public Class<double[]> dataType() {
        return double[].class;
    }

    @Override
    public boolean recognises(DataFile file) {
        return true;
    }

    @Override
    public double[] read(DataFile file) {
        return file.numbers();
    }
}
