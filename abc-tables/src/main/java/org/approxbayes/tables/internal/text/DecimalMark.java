package org.approxbayes.tables.internal.text;

import java.util.Locale;
import org.approxbayes.api.Setting;

/** The decimal mark of text files. With POINT or COMMA, the other mark may separate thousands. */
public enum DecimalMark {
    AUTO,
    POINT,
    COMMA;

    public static DecimalMark parse(String text) {
        return valueOf(Setting.choice("decimal", "", "auto", "point", "comma")
                .parse(text)
                .toUpperCase(Locale.ROOT));
    }
}
