/** The PDF's fonts, all under the SIL Open Font License. The build copies them from these packages. */

/** Inside the build folder. */
export const FONT_FOLDER = 'fonts'

export const FONT_FILES = {
  regular: { package: '@expo-google-fonts/noto-sans', folder: '400Regular', file: 'NotoSans_400Regular.ttf' },
  bold: { package: '@expo-google-fonts/noto-sans', folder: '700Bold', file: 'NotoSans_700Bold.ttf' },
  chinese: { package: '@expo-google-fonts/noto-sans-sc', folder: '400Regular', file: 'NotoSansSC_400Regular.ttf' },
  japanese: { package: '@expo-google-fonts/noto-sans-jp', folder: '400Regular', file: 'NotoSansJP_400Regular.ttf' },
  korean: { package: '@expo-google-fonts/noto-sans-kr', folder: '400Regular', file: 'NotoSansKR_400Regular.ttf' },
} as const

export type FontName = keyof typeof FONT_FILES
