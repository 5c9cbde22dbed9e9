package org.approxbayes.popgen.internal.reading;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.approxbayes.api.DataFile;
import org.approxbayes.api.InputException;

/** A VCF file of version 4, streamed. It reads only what it needs, so it asks for no header line but the columns'. */
final class Vcf implements Genotypes {
    private static final int FIXED = 9;
    private static final Pattern BLOCK = Pattern.compile("(^|;)END=");
    private static final List<String> UNSEEN = List.of("<NON_REF>", "<*>");

    private final DataFile file;
    private final DataFile.Entry header;
    private final boolean spaced;
    private final List<String> samples;

    Vcf(DataFile file) {
        this.file = file;
        header = file.scan(lines -> lines.filter(line -> !line.text().isBlank()
                                && !line.text().startsWith("##")
                                && !line.text().startsWith("\"##"))
                        .findFirst())
                .filter(line -> line.text().startsWith("#CHROM"))
                .orElseThrow(
                        () -> file.error(
                                0,
                                "the line #CHROM POS ID ... that names the samples is missing. Add it before the first record."));
        spaced = header.text().indexOf('\t') < 0;
        samples = Stream.of(tabbed(header.text()).split("\t", -1))
                .skip(FIXED)
                .map(String::strip)
                .toList();
        if (samples.isEmpty()) {
            throw file.error(
                    header.line(),
                    "there are no samples. Use a VCF with genotypes, whose columns are separated by tabs.");
        }
        Set<String> seen = new HashSet<>();
        for (String sample : samples) {
            if (!seen.add(sample)) {
                throw file.error(header.line(), "the sample \"" + sample + "\" is there twice. Rename or remove one.");
            }
        }
    }

    static boolean starts(String line) {
        return line.startsWith("##fileformat=VCF") || line.startsWith("#CHROM");
    }

    private String tabbed(String line) {
        return spaced ? line.strip().replaceAll("\\h+", "\t") : line.stripTrailing();
    }

    @Override
    public List<String> samples() {
        return samples;
    }

    @Override
    public Panel panel(DataKeys keys) {
        return Panel.of(samples, keys, file);
    }

    @Override
    public void forEach(int[] slots, Calls calls, Runnable each) {
        file.scan(lines -> {
            lines.filter(line -> line.line() > header.line() && !line.text().isBlank())
                    .forEach(line -> {
                        if (!line.text().startsWith("#")) {
                            read(line.line(), tabbed(line.text()), slots, calls);
                            each.run();
                        } else if (line.text().startsWith("#CHROM")
                                && !tabbed(line.text()).equals(tabbed(header.text()))) {
                            throw file.error(
                                    line.line(),
                                    "a second header names other samples. Merge the files with bcftools, instead of joining them.");
                        }
                    });
            return this;
        });
    }

    private void read(int line, String text, int[] slots, Calls calls) {
        String[] fields = text.split("\t", FIXED + 1);
        if (fields.length <= FIXED) {
            throw cut(line);
        }
        int[] alleles = alleles(line, fields);
        calls.begin(fields[0], position(line, fields[1]), ancestral(fields[7]), alleles[0]);
        List<String> format = List.of(fields[8].split(":", -1));
        int genotype = format.indexOf("GT");
        if (!fields[6].equalsIgnoreCase("PASS") && !fields[6].equals(".")) {
            calls.fate = Fate.FAILED;
        } else if (genotype < 0) {
            calls.fate = Fate.UNTYPED;
        } else if (alleles[0] == Calls.OTHER
                || (alleles.length > 1 && Arrays.stream(alleles).skip(1).allMatch(allele -> allele == Calls.OTHER))) {
            calls.fate = Fate.NOT_A_SNP;
        } else {
            genotypes(line, fields[FIXED], new Fields(alleles, genotype, format.indexOf("DP")), slots, calls);
        }
    }

    /** What a record's genotypes refer to, and where GT and DP stand in a sample's field. */
    private record Fields(int[] alleles, int genotype, int depth) {}

    private InputException cut(int line) {
        return file.error(
                line,
                "this record does not have " + (FIXED + samples.size())
                        + " columns, as the header does. Check that the file is whole.");
    }

    private double position(int line, String text) {
        try {
            // R and spreadsheets write a round position as 1e+05.
            return Math.max(0, new BigDecimal(text.strip()).longValueExact() - 1.0);
        } catch (NumberFormatException | ArithmeticException e) {
            throw new InputException(
                    String.valueOf(file.error(line, "the position \"" + text + "\" is not a whole number. Correct it.")
                            .getMessage()),
                    e);
        }
    }

    private int[] alleles(int line, String[] fields) {
        if (UNSEEN.contains(fields[4]) && BLOCK.matcher(fields[7]).find()) {
            throw file.error(
                    line,
                    "this is a block of a gVCF, whose genotypes are not yet called. Call them first, as with GATK's GenotypeGVCFs.");
        }
        return Stream.of((fields[4].equals(".") ? fields[3] : fields[3] + "," + fields[4].replace("\"", ""))
                        .split(",", -1))
                .mapToInt(allele -> allele.equals("*") || UNSEEN.contains(allele)
                        ? Calls.MISSING
                        : allele.length() == 1 ? Calls.base(allele.charAt(0), Calls.OTHER) : Calls.OTHER)
                .toArray();
    }

    /** The 1000 Genomes Project writes it as AA=c|||. */
    private static int ancestral(String info) {
        String padded = ";" + info + ";";
        int at = padded.indexOf(";AA=") + ";AA=".length();
        return at >= ";AA=".length() && at + 1 < padded.length() && ";|".indexOf(padded.charAt(at + 1)) >= 0
                ? Calls.base(padded.charAt(at), Calls.MISSING)
                : Calls.MISSING;
    }

    private void genotypes(int line, String text, Fields record, int[] slots, Calls calls) {
        int from = 0;
        for (int s = 0; s < slots.length; s++) {
            int tab = text.indexOf('\t', from);
            if ((tab < 0) != (s == slots.length - 1)) {
                throw cut(line);
            }
            int to = tab < 0 ? text.length() : tab;
            if (slots[s] >= 0 && !genotype(text, from, to, record, slots[s], calls)) {
                throw file.error(
                        line,
                        "the genotype \"" + text.substring(from, Math.min(to, from + 40)) + "\" of " + samples.get(s)
                                + " is not one of this record's alleles, written as 0/1. Correct it.");
            }
            from = to + 1;
        }
    }

    /** False if it is malformed. */
    private static boolean genotype(String text, int from, int to, Fields record, int individual, Calls calls) {
        int depth = record.depth() < 0 ? to : part(text, from, to, record.depth());
        boolean unsupported =
                depth < to && text.charAt(depth) == '0' && (depth + 1 == to || text.charAt(depth + 1) == ':');
        boolean hidden = false;
        int at = part(text, from, to, record.genotype());
        while (at < to && text.charAt(at) != ':') {
            char sign = text.charAt(at++);
            if (sign == '.') {
                calls.add(individual, Calls.MISSING);
            } else if (sign >= '0' && sign <= '9') {
                int index = sign - '0';
                for (; at < to && Character.isDigit(text.charAt(at)) && index < record.alleles().length; at++) {
                    index = 10 * index + text.charAt(at) - '0';
                }
                if (index >= record.alleles().length) {
                    return false;
                }
                hidden |= unsupported;
                calls.add(individual, unsupported ? Calls.MISSING : record.alleles()[index]);
            } else if (sign != '/' && sign != '|' && sign != '"') {
                return false;
            }
        }
        calls.unsupported += hidden ? 1 : 0;
        return true;
    }

    /** Where a sample's part starts; {@code to} if it was dropped from the end. */
    private static int part(String text, int from, int to, int index) {
        int at = from;
        for (int left = index; left > 0 && at < to; at++) {
            left -= text.charAt(at) == ':' ? 1 : 0;
        }
        return at;
    }
}
