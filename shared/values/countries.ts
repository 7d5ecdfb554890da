import { remembering } from './remembering.ts';
import { fold } from './text.ts';

/** ISO 3166-1: each country's two-letter code and then its three-letter one. Kosovo's are customary. */
const CODES = `
  ADAND AEARE AFAFG AGATG AIAIA ALALB AMARM AOAGO AQATA ARARG ASASM ATAUT AUAUS AWABW AXALA AZAZE BABIH BBBRB BDBGD
  BEBEL BFBFA BGBGR BHBHR BIBDI BJBEN BLBLM BMBMU BNBRN BOBOL BQBES BRBRA BSBHS BTBTN BVBVT BWBWA BYBLR BZBLZ CACAN
  CCCCK CDCOD CFCAF CGCOG CHCHE CICIV CKCOK CLCHL CMCMR CNCHN COCOL CRCRI CUCUB CVCPV CWCUW CXCXR CYCYP CZCZE DEDEU
  DJDJI DKDNK DMDMA DODOM DZDZA ECECU EEEST EGEGY EHESH ERERI ESESP ETETH FIFIN FJFJI FKFLK FMFSM FOFRO FRFRA GAGAB
  GBGBR GDGRD GEGEO GFGUF GGGGY GHGHA GIGIB GLGRL GMGMB GNGIN GPGLP GQGNQ GRGRC GSSGS GTGTM GUGUM GWGNB GYGUY HKHKG
  HMHMD HNHND HRHRV HTHTI HUHUN IDIDN IEIRL ILISR IMIMN ININD IOIOT IQIRQ IRIRN ISISL ITITA JEJEY JMJAM JOJOR JPJPN
  KEKEN KGKGZ KHKHM KIKIR KMCOM KNKNA KPPRK KRKOR KWKWT KYCYM KZKAZ LALAO LBLBN LCLCA LILIE LKLKA LRLBR LSLSO LTLTU
  LULUX LVLVA LYLBY MAMAR MCMCO MDMDA MEMNE MFMAF MGMDG MHMHL MKMKD MLMLI MMMMR MNMNG MOMAC MPMNP MQMTQ MRMRT MSMSR
  MTMLT MUMUS MVMDV MWMWI MXMEX MYMYS MZMOZ NANAM NCNCL NENER NFNFK NGNGA NINIC NLNLD NONOR NPNPL NRNRU NUNIU NZNZL
  OMOMN PAPAN PEPER PFPYF PGPNG PHPHL PKPAK PLPOL PMSPM PNPCN PRPRI PSPSE PTPRT PWPLW PYPRY QAQAT REREU ROROU RSSRB
  RURUS RWRWA SASAU SBSLB SCSYC SDSDN SESWE SGSGP SHSHN SISVN SJSJM SKSVK SLSLE SMSMR SNSEN SOSOM SRSUR SSSSD STSTP
  SVSLV SXSXM SYSYR SZSWZ TCTCA TDTCD TFATF TGTGO THTHA TJTJK TKTKL TLTLS TMTKM TNTUN TOTON TRTUR TTTTO TVTUV TWTWN
  TZTZA UAUKR UGUGA UMUMI USUSA UYURY UZUZB VAVAT VCVCT VEVEN VGVGB VIVIR VNVNM VUVUT WFWLF WSWSM XKXKX YEYEM YTMYT
  ZAZAF ZMZMB ZWZWE`;

const LANGUAGES = ['en', 'de', 'fr', 'es', 'nl', 'pt', 'pt-PT'];

/** What people write besides today's short names. */
const OTHER_NAMES: Record<string, string> = {
  US: 'United States of America|Vereinigte Staaten von Amerika|États-Unis d’Amérique|Estados Unidos de América|EE. UU.|EUA',
  GB: 'UK|Great Britain|Britain|England|Scotland|Wales|Northern Ireland|Großbritannien|Grande-Bretagne|Angleterre|Gran Bretaña|Inglaterra|Groot-Brittannië|Engeland|Grã-Bretanha',
  NL: 'The Netherlands|Holland|Hollande|Holanda',
  DE: 'Bundesrepublik Deutschland|BRD',
  CZ: 'Czech Republic|Tschechische Republik|République tchèque|República Checa',
  TR: 'Turkey',
  RU: 'Russian Federation',
  KR: 'Republic of Korea|Korea, Republic of',
  AE: 'UAE',
  CI: 'Ivory Coast',
  CD: 'Democratic Republic of the Congo|DR Congo',
  CV: 'Cabo Verde',
  MM: 'Myanmar|Burma',
  SZ: 'Swaziland',
};

/** Without case, accents, punctuation, and the word that "&" or "St." stands for. */
const keyOf = (name: string) =>
  fold(name)
    .replace(/\b(?:and|und|et|y|en|e)\b(?= )/g, '')
    .replace(/\bsaint\b/g, 'st')
    .replace(/[^\p{L}\p{N}]/gu, '');

function allNames(): Map<string, string> {
  const pairs = CODES.trim().split(/\s+/);
  const namers = (['short', 'long'] as const).flatMap((style) =>
    LANGUAGES.map((language) => new Intl.DisplayNames(language, { type: 'region', style })),
  );
  const codes = new Map<string, string>();
  for (const code of pairs.map((pair) => pair.slice(0, 2))) {
    const names = [...namers.map((namer) => namer.of(code) ?? code), ...(OTHER_NAMES[code]?.split('|') ?? [])];
    for (const name of names) codes.set(keyOf(name), code);
  }
  // Last, since a code wins over an abbreviation: RU is Russia, and not the French for UK.
  for (const pair of pairs)
    for (const code of [pair.slice(0, 2), pair.slice(2)]) codes.set(code.toLowerCase(), pair.slice(0, 2));
  return codes;
}

// Made on first use, so that a cold start does not pay for it.
let codes: Map<string, string> | undefined;

/** The two-letter code of a country that is given by a code, or by its name in one of the six languages. */
export const countryCodeOf = remembering((text): string | undefined => {
  codes ??= allNames();
  // Without its stroke, N/A would be Namibia.
  return text.length > 100 || /^n[/.]a\.?$/i.test(text)
    ? undefined
    : (codes.get(text.toLowerCase()) ?? codes.get(keyOf(text)));
});
